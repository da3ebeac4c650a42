// Restriction strategies narrow what a user's roles allow. They never widen it.
import type { Role } from './roles.ts';
import type { User } from './users.ts';

/** `null` allows all, a set only its members, an empty set nothing. */
export type Allowed = ReadonlySet<string> | null;

/** Runs once for each request. */
export type RestrictionStrategy = (user: User, roles: readonly Role[]) => Allowed | Promise<Allowed>;

export interface Restrictions {
  /** Our lines in E.164, our mailboxes, and Nextiva campaign ids. */
  sources: RestrictionStrategy;
  /** Entra object ids of the users whose calls may be seen. */
  handlers: RestrictionStrategy;
}

/** The most members of either set. Each is a part of every storage query. */
export const MAX_ALLOWED = 100;

export const allowAll: Restrictions = { sources: () => null, handlers: () => null };

/** The lists that operators keep on the Users page. */
export const perUserLists: Restrictions = {
  sources: ({ allowedSources }) => allowedSources && new Set(allowedSources),
  handlers: ({ allowedHandlers }) => allowedHandlers && new Set(allowedHandlers),
};
