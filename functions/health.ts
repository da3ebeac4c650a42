import { app } from '@azure/functions';
import { onRequest } from '../shared/wiring/invocation.ts';

// 200 when the app can take requests, 503 when its settings are wrong. Anyone may ask, so only the status goes out.
const probe = onRequest(() => Promise.resolve({ status: 200 }));

app.http('health', {
  route: 'api/health',
  methods: ['GET', 'HEAD'],
  authLevel: 'anonymous',
  handler: async (request, context) => ({
    status: (await probe(request, context)).status,
    headers: { 'cache-control': 'no-store' },
  }),
});
