/** The queues of the pop and the sync. The host moves a message that keeps failing to `<name>-poison`. */
export const QUEUES = { sync: 'sync-artifacts', creation: 'create-customers' } as const;
