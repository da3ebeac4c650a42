// Logs name Nextiva's agents, never users. The link between the two is kept here alone, so making or changing one
// opens or closes all of an agent's calls at once.
import { z } from 'zod';
import { afterConflict } from '../adapters/storage/conflicts.ts';
import { type Storage, take, type Write } from '../adapters/storage/storage.ts';
import { chunksOf } from '../basics/chunks.ts';
import { hashOf } from '../basics/hash.ts';
import type { Logger } from '../events/logger.ts';
import type { Handler } from '../interactions/interaction.ts';
import { type HandlerStrategy, identityOf } from './handler-strategies.ts';
import { ACCESS_TABLE, type Users } from './users.ts';

const linkShape = z.object({
  id: z.string(),
  email: z.string().optional(),
  name: z.string().optional(),
  extension: z.string().optional(),
  tenant: z.string().optional(),
  userId: z.string().optional(),
  /** An operator chose the user, or chose that there is none. No strategy overrules that. */
  byOperator: z.boolean().optional(),
});

export type HandlerLink = z.infer<typeof linkShape>;

export interface HandlerLinks {
  /** Records the handlers of a call and tries those without a user. A linked one costs one point read. */
  note(handlers: readonly Handler[]): Promise<void>;
  /** Tries the handlers without a user again, and keeps the matches that name this user. */
  offerTo(userId: string): Promise<void>;
  get(handlerId: string): Promise<HandlerLink | undefined>;
  all(): Promise<HandlerLink[]>;
  handlerIdsOf(userIds: Iterable<string>): Promise<Set<string>>;
  /** `change` may run several times, and returns `undefined` to leave the link alone. */
  update(
    handlerId: string,
    change: (link: HandlerLink | undefined) => HandlerLink | undefined,
  ): Promise<HandlerLink | undefined>;
}

const partition = 'handler';
// The partition takes one of a filter's 15 comparisons.
const USERS_PER_FILTER = 14;

export const handlerLabel = (handler: Handler): string => handler.name ?? handler.email ?? handler.id;

const isOpen = (link: HandlerLink | undefined): link is HandlerLink =>
  link !== undefined && link.userId === undefined && !link.byOperator;

export function createHandlerLinks(deps: {
  storage: Storage;
  users: Users;
  strategy: HandlerStrategy;
  log: Logger;
}): HandlerLinks {
  const table = deps.storage.table(ACCESS_TABLE, linkShape);

  const update: HandlerLinks['update'] = async (handlerId, change) => {
    const row = hashOf(handlerId);
    for (let conflicts = 0; ; await afterConflict(conflicts++)) {
      const current = await table.get({ partition, row });
      const value = change(current?.value);
      if (!value) return current?.value;
      const columns = { user: hashOf(value.userId ?? '') };
      const write: Write = current
        ? { action: 'replace', row, value, columns, etag: current.etag }
        : { action: 'insert', row, value, columns };
      if ((await table.transact(partition, [write])) !== undefined) return value;
    }
  };

  const all = async (): Promise<HandlerLink[]> => (await take(table.list({ partition }))).map(({ value }) => value);

  async function match(links: HandlerLink[], onlyUserId?: string): Promise<void> {
    if (links.length === 0) return;
    const users = (await deps.users.all()).filter(({ active }) => active);
    for (const link of links) {
      const answer = await deps.strategy(identityOf(link), users);
      if (!answer.found || answer.userId !== (onlyUserId ?? answer.userId)) continue;
      await update(link.id, (current) => (isOpen(current) ? { ...current, userId: answer.userId } : undefined));
      deps.log('handler.linked', { user: answer.userId });
    }
  }

  function withDetails(link: HandlerLink | undefined, handler: Handler): HandlerLink | undefined {
    if (!link) return handler;
    const news = Object.entries(handler).filter(([field, value]) => value && value !== link[field as keyof Handler]);
    return isOpen(link) && news.length > 0 ? { ...link, ...Object.fromEntries(news) } : undefined;
  }

  return {
    all,
    update,
    get: async (handlerId) => (await table.get({ partition, row: hashOf(handlerId) }))?.value,

    // The handler is stored before users are read, and a new user before handlers are, so one of the two finds the other.
    async note(handlers) {
      const links = await Promise.all(
        handlers.map((handler) => update(handler.id, (link) => withDetails(link, handler))),
      );
      await match(links.filter(isOpen));
    },

    offerTo: async (userId) => match((await all()).filter(isOpen), userId),

    async handlerIdsOf(userIds) {
      const found = await Promise.all(
        chunksOf([...userIds].filter(Boolean).map(hashOf), USERS_PER_FILTER).map((user) =>
          take(table.list({ partition, where: { user } })),
        ),
      );
      return new Set(found.flat().map(({ value }) => value.id));
    },
  };
}
