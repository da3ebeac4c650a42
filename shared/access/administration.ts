// What operators change about users and handlers. Nobody may change what decides their own access.
import type { Audit } from './audit.ts';
import { handlerLabel, type HandlerLink, type HandlerLinks } from './handler-links.ts';
import type { Viewer } from './permissions.ts';
import { Refusal } from './refusal.ts';
import { MAX_ALLOWED } from './restrictions.ts';
import { type User, userLabel, type Users } from './users.ts';

export type UserChanges = Pick<User, 'extension' | 'active' | 'allowedSources' | 'allowedHandlers'>;

/** `nobody` keeps the handler unlinked; `automatic` hands the choice back to the strategy. */
export type LinkTarget = { userId: string } | 'nobody' | 'automatic';

export interface Administration {
  changeUser(operator: Viewer, userId: string, changes: UserChanges): Promise<void>;
  relink(operator: Viewer, handlerId: string, target: LinkTarget): Promise<void>;
}

const sizeOf = (list: string[] | null): string => (list ? String(list.length) : 'all');

function requireAdministrator({ mayAdminister }: Viewer): void {
  if (!mayAdminister)
    throw new Refusal(403, 'Changing users and links needs an operator without a handler restriction.');
}

export function createAdministration(deps: { users: Users; links: HandlerLinks; audit: Audit }): Administration {
  const { users, links, audit } = deps;

  async function other(operator: Viewer, userId: string): Promise<User> {
    if (userId === operator.id) {
      throw new Refusal(403, 'Nobody may change their own link, extension or restrictions. Ask another operator.');
    }
    const user = await users.get(userId);
    if (!user) throw new Refusal(404, 'There is no such user. Users appear once they have signed in.');
    return user;
  }

  return {
    async changeUser(operator, userId, changes) {
      requireAdministrator(operator);
      const user = await other(operator, userId);
      const { extension, active, allowedSources, allowedHandlers } = changes;
      if ([allowedSources, allowedHandlers].some((list) => list && list.length > MAX_ALLOWED)) {
        throw new Refusal(400, `A restriction lists at most ${MAX_ALLOWED} sources or handlers.`);
      }
      const state = `${active ? 'active' : 'deactivated'}, extension ${extension ?? 'none'}`;
      const reach = `${sizeOf(allowedSources)} sources, ${sizeOf(allowedHandlers)} handlers`;
      await audit.record(operator, { kind: 'changed', what: `Set ${userLabel(user)} to ${state}, ${reach}` });
      await users.update(userId, (current) => current && { ...current, ...changes });
      await links.offerTo(userId);
    },

    async relink(operator, handlerId, target) {
      requireAdministrator(operator);
      const user = typeof target === 'string' ? undefined : await other(operator, target.userId);
      const changeable = (link: HandlerLink | undefined): HandlerLink => {
        if (!link) throw new Refusal(404, 'There is no such handler. Handlers appear with their first call.');
        if (link.userId === operator.id)
          throw new Refusal(403, 'Nobody may change their own link. Ask another operator.');
        return link;
      };
      const before = changeable(await links.get(handlerId));
      const to = user ? userLabel(user) : target === 'nobody' ? 'nobody' : 'whoever matches';
      await audit.record(operator, { kind: 'changed', what: `Linked handler ${handlerLabel(before)} to ${to}` });
      const byOperator = target !== 'automatic';
      await links.update(handlerId, (link) => ({ ...changeable(link), userId: user?.id, byOperator }));
      if (!byOperator) await links.note([{ id: handlerId }]);
    },
  };
}
