import { app } from '@azure/functions';
import { SCHEDULES } from '../shared/settings/schedules.ts';
import { onTimer } from '../shared/wiring/invocation.ts';

app.timer('refreshDirectory', {
  schedule: SCHEDULES.refreshDirectory,
  handler: onTimer(async (platform) => (await import('../shared/wiring/directory-refresh.ts')).refreshOf(platform)()),
});
