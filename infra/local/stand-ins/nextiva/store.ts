// The tenant's workitems and users, indexed for each way the API finds them.

import { z } from 'zod';
import { callInput, emailInput, userInput } from './inputs.ts';
import { hexId, recordingsOf, replyIdOf, replyWorkitemOf, type Recording, type Workitem } from './workitems.ts';

export const savedData = z.object({
  version: z.literal(1),
  users: z.array(userInput),
  workitems: z.array(
    z.union([
      callInput.required().extend({ kind: z.literal('call') }),
      emailInput.required().extend({ kind: z.literal('email') }),
    ]),
  ),
});

export type User = z.output<typeof userInput>;

/** The id that goes with an agent's username. */
export function userIdOf(username: string): string {
  return hexId(`user ${username}`);
}

export class Store {
  readonly users = new Map<string, User>();
  /** Those that were added, and the OutboundEmail workitems that hold their replies. */
  readonly workitems = new Map<string, Workitem>();
  readonly recordings = new Map<string, Recording>();
  readonly recordingsByFilename = new Map<string, Recording>();
  readonly #added = new Map<string, Workitem>();

  /** Adds a workitem, or replaces the one with its id. */
  put(item: Workitem): string {
    this.#forgetPartsOf(item.id);
    this.#added.set(item.id, item);
    this.workitems.set(item.id, item);
    for (const username of item.agents) if (!this.users.has(username)) this.users.set(username, { username });
    if (item.kind === 'email') {
      const reply = replyWorkitemOf(item);
      if (reply) this.workitems.set(reply.id, reply);
      return item.id;
    }
    for (const recording of recordingsOf(item)) {
      this.recordings.set(recording.id, recording);
      this.recordingsByFilename.set(recording.filename, recording);
    }
    return item.id;
  }

  /** The workitem that was added under this id, if any. */
  added(id: string): Workitem | undefined {
    return this.#added.get(id);
  }

  toSaved(): z.output<typeof savedData> {
    return { version: 1, users: [...this.users.values()], workitems: [...this.#added.values()] };
  }

  #forgetPartsOf(id: string): void {
    const old = this.#added.get(id);
    if (old?.kind === 'email') this.workitems.delete(replyIdOf(id));
    for (const recording of old?.kind === 'call' ? recordingsOf(old) : []) {
      this.recordings.delete(recording.id);
      this.recordingsByFilename.delete(recording.filename);
    }
  }
}
