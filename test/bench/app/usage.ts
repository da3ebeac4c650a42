// What the app's own process has used, apart from Azurite and the stand-ins.
import { app } from '@azure/functions';
import { peakRssBytes } from '../../../infra/local/host/peak-rss.ts';
import { BENCH_ROUTES, type Usage } from './contract.ts';

app.http('benchUsage', {
  route: BENCH_ROUTES.usage,
  methods: ['POST'],
  authLevel: 'function',
  handler() {
    const { user, system } = process.cpuUsage();
    const usage: Usage = {
      cpuSeconds: (user + system) / 1e6,
      rssBytes: process.memoryUsage.rss(),
      peakRssBytes: peakRssBytes(),
    };
    return { jsonBody: usage };
  },
});
