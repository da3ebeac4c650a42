// From the filters of the phone or email log to a page of it.
import { z } from 'zod';
import { type LogPage, visiblePage } from '../access/visible-logs.ts';
import { take } from '../adapters/storage/storage.ts';
import type { Channel } from '../addresses/address.ts';
import { logIdOf } from '../interactions/interaction.ts';
import { LISTS, type LogEntry } from '../interactions/log-index.ts';
import { directoryOf } from '../wiring/directory.ts';
import { interactionsOf } from '../wiring/interactions.ts';
import { findCustomer } from './find-customer.ts';
import { PAGE_SIZE } from './sifted-page.ts';
import type { Visit } from './visit.ts';
import { addDays, dayShape, startOfDay } from './zone.ts';

export const logFilterShape = z.object({
  q: z.string().max(320).optional(),
  show: z.enum(['failed', 'unconfirmed', 'unfiled', 'missed', 'inbound', 'outbound']).optional(),
  from: dayShape.optional(),
  to: dayShape.optional(),
  cursor: z.string().optional(),
});

export type LogFilter = z.infer<typeof logFilterShape>;
type Show = NonNullable<LogFilter['show']>;

const TESTS: Partial<Record<Show, (entry: LogEntry) => boolean>> = {
  unconfirmed: ({ customerId, confirmed }) => customerId !== undefined && !confirmed,
  unfiled: ({ customerId }) => customerId === undefined,
  missed: ({ missed }) => missed === true,
  inbound: ({ direction }) => direction === 'inbound',
  outbound: ({ direction }) => direction === 'outbound',
};

/** The lists of the number, address or customer number that `text` is. */
async function listsNamedBy({ platform }: Visit, text: string): Promise<string[]> {
  const { addresses } = platform;
  const keys = (['phone', 'email'] as const).flatMap((channel) => addresses.stored(channel, text, '').keys);
  // BC is asked only about text that can be nothing else.
  const customer = await (keys.length > 0 ? directoryOf(platform).customer(text) : findCustomer(platform, text));
  return [...keys.map(LISTS.address), ...(customer ? [LISTS.customer(customer.id)] : [])];
}

export async function searchLogs(visit: Visit, channel: Channel, filter: LogFilter): Promise<LogPage> {
  const { viewer, zone } = visit;
  const interactions = interactionsOf(visit.platform);
  const { q, show, cursor } = filter;
  const session = q && (await interactions.store.get(logIdOf(q)));
  if (session && viewer.sees(session)) return { logs: [session], next: undefined };

  const from = filter.from === undefined ? undefined : startOfDay(filter.from, zone);
  const to = filter.to === undefined ? undefined : startOfDay(addDays(filter.to, 1), zone);
  let keep = show && TESTS[show];
  let lists: string[] | undefined = show === 'failed' || show === 'unconfirmed' ? [LISTS[show]] : undefined;
  if (q !== undefined) {
    if (show === 'failed') {
      const failed = await take(interactions.lists.entries({ lists: [LISTS.failed], channel, from, to }));
      const ids = new Set(failed.map(({ id }) => id));
      keep = ({ id }) => ids.has(id);
    }
    lists = await listsNamedBy(visit, q);
  }
  return visiblePage(interactions, viewer, { lists, channel, keep, from, to, cursor }, PAGE_SIZE);
}
