import { z } from 'zod';
import type { Storage } from '../adapters/storage/storage.ts';
import { type Clock, HOUR_MS } from '../basics/clock.ts';

/** Counts one more new customer in this clock hour, across all processes. False when the limit is reached. */
export type TakeQuota = (requestKey: string) => Promise<boolean>;

// Claims racing for the same customer, or repeating a write whose answer was lost, are close together in time.
const REMEMBERED = 50;

export function createQuota(deps: { storage: Storage; clock: Clock; perHour: number }): TakeQuota {
  const table = deps.storage.table(
    'rings',
    z.object({ hour: z.number(), count: z.number(), latest: z.array(z.string()) }),
  );
  return async (requestKey) => {
    const hour = Math.floor(deps.clock() / HOUR_MS);
    const quota = await table.update({ partition: 'quota', row: 'customers' }, (stored) => {
      const count = stored && stored.hour >= hour ? stored.count : 0;
      if (count >= deps.perHour || stored?.latest.includes(requestKey)) return undefined;
      const latest = [...(stored?.latest ?? []), requestKey].slice(-REMEMBERED);
      return { hour: Math.max(hour, stored?.hour ?? 0), count: count + 1, latest };
    });
    return quota?.latest.includes(requestKey) ?? false;
  };
}
