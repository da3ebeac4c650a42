// Which user a Nextiva agent is.
import type { Handler } from '../interactions/interaction.ts';
import type { User } from './users.ts';

export interface HandlerIdentity {
  email: string | undefined;
  /** The display name without bracketed notes, a trailing extension or stray spaces. */
  name: string | undefined;
  rawName: string | undefined;
  extension: string | undefined;
  /** The Nextiva tenant. */
  tenant: string | undefined;
}

export type HandlerMatch = { found: true; userId: string } | { found: false };

/** `users` are the active ones. */
export type HandlerStrategy = (
  handler: HandlerIdentity,
  users: readonly User[],
) => HandlerMatch | Promise<HandlerMatch>;

function cleanName(raw: string | undefined): string | undefined {
  const words = raw?.replace(/\([^()]*\)|\[[^[\]]*\]/g, ' ').replace(/\s+/g, ' ');
  return words?.replace(/ (?:[-–] )?(?:ext\.? ?|x|#)?\d+ ?$/i, '').trim() || undefined;
}

export function identityOf({ email, name, extension, tenant }: Handler): HandlerIdentity {
  return { email, name: cleanName(name), rawName: name, extension, tenant };
}

const comparable = (text: string | undefined): string | undefined => text?.trim().toLowerCase() || undefined;

const exactlyOneWith =
  (field: 'email' | 'extension'): HandlerStrategy =>
  (handler, users) => {
    const wanted = comparable(handler[field]);
    const [user, another] = wanted ? users.filter((candidate) => comparable(candidate[field]) === wanted) : [];
    return user && !another ? { found: true, userId: user.id } : { found: false };
  };

export const byEmail = exactlyOneWith('email');
export const byExtension = exactlyOneWith('extension');

export const byExtensionThenEmail: HandlerStrategy = async (handler, users) => {
  const match = await byExtension(handler, users);
  return match.found ? match : byEmail(handler, users);
};
