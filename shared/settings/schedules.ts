/** When each timer runs, in UTC: second, minute, hour, day, month, weekday. */
export const SCHEDULES = {
  syncArtifacts: '0 * * * * *',
  refreshDirectory: '30 * * * * *',
  backfillInteractions: '0 */15 * * * *',
  applyRetention: '0 20 * * * *',
} as const;
