// The direct design, over the product's own adapters: one BC query for each ring, and calls synced one at a time.
import { app } from '@azure/functions';
import { z } from 'zod';
import { quoted } from '../../../shared/adapters/business-central/bc-api.ts';
import { cardUrlOf } from '../../../shared/wiring/directory.ts';
import { onRequest } from '../../../shared/wiring/invocation.ts';
import { BENCH_ROUTES } from './contract.ts';

app.http('benchDirectRing', {
  route: BENCH_ROUTES.directRing,
  methods: ['POST'],
  authLevel: 'function',
  handler: onRequest(async (platform, request) => {
    const { phonenumber } = (await request.json()) as { phonenumber: string };
    const query = { $filter: `phoneNumber eq ${quoted(phonenumber)}`, $select: 'number' };
    const search = { what: 'finding the caller', path: 'customers', query };
    const [found] = await platform.bcApi.foreground.all(search, z.object({ number: z.string() }));
    if (!found) return { jsonBody: { match: 'unmatched' } };
    const customerurl = await cardUrlOf(platform)(found.number);
    return { jsonBody: { match: 'matched', customernum: found.number, customerurl } };
  }),
});

app.http('benchDirectSync', {
  route: BENCH_ROUTES.directSync,
  methods: ['POST'],
  authLevel: 'function',
  handler: onRequest(async (platform, request) => {
    const { syncDirectly } = await import('./direct-sync.ts');
    for (const call of (await request.json()) as Parameters<typeof syncDirectly>[1][])
      await syncDirectly(platform, call);
    return { status: 204 };
  }),
});
