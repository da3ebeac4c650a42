// The unguessable part of a `pending` or chooser URL, and the ring it stands for.
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Storage } from '../adapters/storage/storage.ts';
import { matchKeyShape } from '../addresses/match-key.ts';
import { channelShape } from '../interactions/interaction.ts';

const ticketShape = z.object({
  key: matchKeyShape,
  channel: channelShape,
  rangAt: z.number(),
  sessionid: z.string().optional(),
});

export type Ticket = z.infer<typeof ticketShape>;

export interface Tickets {
  /** Returns the token. */
  issue(ticket: Ticket): Promise<string>;
  get(token: string): Promise<Ticket | undefined>;
  removeWhere(test: (ticket: Ticket) => boolean): Promise<void>;
}

const partition = 'ticket';

export const pendingPath = (token: string): string => `/pending/${token}`;
export const choosePath = (token: string): string => `/choose/${token}`;

export function createTickets(storage: Storage): Tickets {
  const table = storage.table('rings', ticketShape);
  return {
    async issue(ticket) {
      const token = randomBytes(16).toString('hex');
      await table.put({ partition, row: token }, ticket);
      return token;
    },
    get: async (token) =>
      /^[\da-f]{32}$/.test(token) ? (await table.get({ partition, row: token }))?.value : undefined,
    async removeWhere(test) {
      for await (const row of table.list({ partition })) if (test(row.value)) await table.remove(row);
    },
  };
}
