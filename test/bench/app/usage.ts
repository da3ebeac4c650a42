// What the app's own process has used, apart from Azurite and the stand-ins.
import { existsSync, readFileSync } from 'node:fs';
import { app } from '@azure/functions';
import { BENCH_ROUTES, type Usage } from './contract.ts';

const STATUS_FILE = '/proc/self/status';

/** On Linux `maxRSS` starts at the size of the parent process, which here holds the stand-ins' data. */
function peakRssKib() {
  if (!existsSync(STATUS_FILE)) return process.resourceUsage().maxRSS;
  return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS_FILE, 'utf8'))?.[1] ?? process.resourceUsage().maxRSS);
}

app.http('benchUsage', {
  route: BENCH_ROUTES.usage,
  methods: ['POST'],
  authLevel: 'function',
  handler() {
    const { user, system } = process.cpuUsage();
    const usage: Usage = {
      cpuSeconds: (user + system) / 1e6,
      rssBytes: process.memoryUsage.rss(),
      peakRssBytes: peakRssKib() * 1024,
    };
    return { jsonBody: usage };
  },
});
