// History: finished logs, written in batches in the product's own row format.
import pMap from 'p-map';
import type { Write } from '../../../shared/adapters/storage/storage.ts';
import type { MatchKey } from '../../../shared/addresses/address.ts';
import { type Interaction, interactionShape, logIdOf } from '../../../shared/interactions/interaction.ts';
import { indexWrites, LOG_TABLE, logAddress } from '../../../shared/interactions/log-index.ts';
import type { SampleCustomer } from './sample-data.ts';
import type { World } from './world.ts';

const MAX_WRITES = 100;

export interface OldCall {
  sessionid: string;
  at: number;
  customer: SampleCustomer;
}

/** `model` is a log that the app itself finished. */
function copyOf(model: Interaction, { sessionid, at, customer }: OldCall): Interaction {
  const { id, number, displayName: name, phoneNumber } = customer;
  const endedAt = at + model.facts!.durationSeconds! * 1000;
  return {
    ...model,
    sessionid,
    id: logIdOf(sessionid),
    receivedAt: endedAt,
    reported: phoneNumber,
    key: `tel:${phoneNumber}` as MatchKey,
    facts: { ...model.facts!, startedAt: at, answeredAt: at, endedAt },
    filing: { ...model.filing!, customer: { id, number, name } },
    links: model.links.map((link) => ({ ...link, customerId: id, customerNumber: number })),
  };
}

export async function addOldLogs(
  { platform }: World,
  model: Interaction,
  calls: OldCall[],
  onBatch = (_share: number) => {},
) {
  const table = platform.storage.table(LOG_TABLE, interactionShape);
  const batches: { partition: string; writes: Write[] }[] = [];
  const open = new Map<string, Write[]>();
  for (const call of calls) {
    const log = copyOf(model, call);
    const { partition, row } = logAddress(log.id);
    const writes: Write[] = [{ action: 'insert', row, value: log }, ...indexWrites(undefined, log)];
    if ((open.get(partition)?.length ?? MAX_WRITES) + writes.length > MAX_WRITES) {
      open.set(partition, []);
      batches.push({ partition, writes: open.get(partition)! });
    }
    // An insert gives the same row as a put, and Azurite searches the partition once for it instead of twice.
    open.get(partition)!.push(...writes.map((write) => ({ ...write, action: 'insert' }) as Write));
  }
  await pMap(
    batches,
    async ({ partition, writes }, index) => {
      if ((await table.transact(partition, writes)) === undefined) throw new Error('A seeded log exists already.');
      onBatch((index + 1) / batches.length);
    },
    { concurrency: 2 },
  );
}
