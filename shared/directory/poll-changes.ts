// Applies what BC changed since the watermark, and checks what pops added meanwhile.
import pMap from 'p-map';
import type { BcContact } from '../adapters/business-central/business-central.ts';
import { take } from '../adapters/storage/storage.ts';
import { OVERLAP_MS } from './catch-up.ts';
import { CONCURRENCY } from './derived-rows.ts';
import { type DirectoryState, RECHECKS, recordAddress } from './directory-rows.ts';
import { contactIdsOf, contactVersion, findOwners } from './find-owners.ts';
import { recheck, type RefreshRun } from './refresh-run.ts';

const MAX_UNPLACED = 1000;

export async function pollChanges(
  run: RefreshRun,
  state: DirectoryState,
): Promise<Pick<DirectoryState, 'watermark' | 'unplaced'>> {
  const { rows, writer, businessCentral } = run;
  const watermark = run.clock();
  const since = state.watermark - OVERLAP_MS;

  const adopted = await take(rows.rechecks.list({ partition: RECHECKS }));
  if (adopted.length > 0) run.beforeWrite();
  await recheck(
    run,
    adopted.map(({ value }) => value),
  );
  await pMap(adopted, (row) => rows.rechecks.remove(row, row.etag), CONCURRENCY);

  const seen = new Set<string>();
  for await (const customers of businessCentral.customersChangedSince(since)) {
    await pMap(customers, (customer) => writer.apply(customer), CONCURRENCY);
    for (const id of contactIdsOf(customers)) seen.add(id);
  }

  const unplaced: string[] = [];
  for await (const contacts of businessCentral.contactsChangedSince(since)) {
    // A contact read with its customer just now still needs its former customer looked at, if it has moved.
    const owners = await findOwners(run, await withoutSettled(run, contacts, seen), state.unplaced);
    await pMap(owners.customers, (customer) => writer.apply(customer), CONCURRENCY);
    unplaced.push(...owners.unplaced.map(contactVersion));
  }
  return { watermark, unplaced: unplaced.slice(-MAX_UNPLACED) };
}

async function withoutSettled(run: RefreshRun, contacts: BcContact[], seen: ReadonlySet<string>): Promise<BcContact[]> {
  const settled = async ({ id, number }: BcContact): Promise<boolean> =>
    seen.has(id) && (await run.rows.contacts.get(recordAddress('contact', number)))?.value.customers.length === 1;
  return (await pMap(contacts, async (contact) => ((await settled(contact)) ? [] : [contact]), CONCURRENCY)).flat();
}
