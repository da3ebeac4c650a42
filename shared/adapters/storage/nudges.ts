// A row is the truth and a queue message only a nudge, so one that is lost or unreadable is logged, never an error.
import { z } from 'zod';
import { describeFailure } from '../../basics/failures.ts';
import type { Logger } from '../../events/logger.ts';
import { FORMAT_VERSION, type Storage } from './storage.ts';

const nudgeShape = z.object({ v: z.literal(FORMAT_VERSION), id: z.string().regex(/^[\da-f]{32}$/), turn: z.number() });

/** Names a row, and the turn of its work that the message is for. */
export interface Nudge {
  id: string;
  turn: number;
}

export interface Nudges {
  send(nudge: Nudge, delayMs?: number): Promise<void>;
  read(message: unknown): Nudge | undefined;
}

export function createNudges({ storage, log }: { storage: Storage; log: Logger }, queue: string): Nudges {
  const messages = storage.queue<Nudge>(queue);
  return {
    send: ({ id, turn }, delayMs) =>
      messages
        .send({ id, turn }, delayMs)
        .catch((error: unknown) => log('queue.send_failed', { queue, detail: describeFailure(error) })),
    read(message) {
      const nudge = nudgeShape.safeParse(message).data;
      if (!nudge) log('queue.unreadable', { queue });
      return nudge;
    },
  };
}
