// A pass over every customer: the first load, the nightly repair and a rebuild. It goes in steps, each of which ends
// in a place that a later run can start from.
import pMap from 'p-map';
import { take } from '../adapters/storage/storage.ts';
import { holdsKey } from './customer-record.ts';
import { CONCURRENCY } from './derived-rows.ts';
import { type DirectoryState, KEY_SHARDS, keyPartition, recordAddress } from './directory-rows.ts';
import { loadPage } from './first-load.ts';
import { recheck, type RefreshRun, type Suspect } from './refresh-run.ts';

export type Pass = NonNullable<DirectoryState['pass']>;

/** Finds key rows that point at a customer whose record does not hold the key. */
async function pruneKeys(run: RefreshRun, shard: number): Promise<void> {
  const keyRows = await take(run.rows.keys.list({ partition: keyPartition(shard) }));
  const pointers = keyRows.flatMap(({ value }) =>
    value.customers.map(({ id, number }) => ({ id, number, key: value.key })),
  );
  const strays = await pMap(
    pointers,
    async (pointer): Promise<Suspect[]> => {
      const record = (await run.rows.customers.get(recordAddress('customer', pointer.number)))?.value;
      return record?.id === pointer.id && holdsKey(record, pointer.key) ? [] : [pointer];
    },
    CONCURRENCY,
  );
  await recheck(run, strays.flat());
}

/** Takes one step. Returns where to go on from, or `undefined` when the pass has ended. */
export async function stepPass(
  run: RefreshRun,
  pass: Pass,
  first: boolean,
): Promise<{ customers: number; next: Pass | undefined }> {
  run.beforeWrite();
  if (pass.nextKeyShard !== undefined) {
    await pruneKeys(run, pass.nextKeyShard);
    const nextKeyShard = pass.nextKeyShard + 1;
    return { customers: pass.customers, next: nextKeyShard < KEY_SHARDS ? { ...pass, nextKeyShard } : undefined };
  }
  const page = await run.businessCentral.customerPage(pass.cursor);
  run.beforeWrite();
  if (first) await loadPage(run, page.customers);
  else await pMap(page.customers, (customer) => run.writer.apply(customer, { verify: true }), CONCURRENCY);
  const reached = { startedAt: pass.startedAt, customers: pass.customers + page.customers.length };
  const afterPages = first ? undefined : { ...reached, nextKeyShard: 0 };
  return {
    customers: reached.customers,
    next: page.next === undefined ? afterPages : { ...reached, cursor: page.next },
  };
}
