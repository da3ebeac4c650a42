// The least that a pop from storage can cost: the key check, one point read and a small answer.
import { TableClient } from '@azure/data-tables';
import { app } from '@azure/functions';
import { once } from '../../../shared/basics/once.ts';
import { BENCH_ROUTES, FLOOR_ROW, FLOOR_TABLE } from './contract.ts';

const table = once(() =>
  TableClient.fromConnectionString(process.env.AzureWebJobsStorage!, FLOOR_TABLE, { allowInsecureConnection: true }),
);

app.http('benchFloor', {
  route: BENCH_ROUTES.floor,
  methods: ['POST'],
  authLevel: 'function',
  async handler() {
    const { customernum } = await table().getEntity(FLOOR_ROW.partitionKey, FLOOR_ROW.rowKey);
    return { headers: { 'content-type': 'application/json' }, body: JSON.stringify({ match: 'matched', customernum }) };
  },
});
