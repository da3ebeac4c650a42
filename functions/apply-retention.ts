import { app } from '@azure/functions';
import { SCHEDULES } from '../shared/settings/schedules.ts';
import { onTimer } from '../shared/wiring/invocation.ts';
import { loadSync } from '../shared/wiring/load-sync.ts';

app.timer('applyRetention', {
  schedule: SCHEDULES.applyRetention,
  handler: onTimer(async (platform) => (await loadSync(platform)).applyRetention()),
});
