import { type Administration, createAdministration } from '../access/administration.ts';
import { type Admit, createAdmit } from '../access/admission.ts';
import { type Audit, createAudit } from '../access/audit.ts';
import { createHandlerLinks, type HandlerLinks } from '../access/handler-links.ts';
import { createUsers, type Users } from '../access/users.ts';
import type { Handler } from '../interactions/interaction.ts';
import { wired } from './platform.ts';
import { strategiesFor } from './strategies.ts';

export interface Access {
  admit: Admit;
  audit: Audit;
  users: Users;
  links: HandlerLinks;
  administration: Administration;
  /** For whoever gives a log its handlers. */
  noteHandlers: (handlers: readonly Handler[]) => Promise<void>;
}

export const accessOf = wired((platform): Access => {
  const { handler: strategy, restrictions } = strategiesFor(platform.settings);
  const users = createUsers(platform.storage);
  const links = createHandlerLinks({ ...platform, users, strategy });
  const audit = createAudit(platform);
  return {
    audit,
    users,
    links,
    admit: createAdmit({ ...platform, users, links, restrictions }),
    administration: createAdministration({ users, links, audit }),
    noteHandlers: (handlers) => links.note(handlers),
  };
});
