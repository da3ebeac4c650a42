import type { Ability } from '../access/roles.ts';
import type { Visit } from './visit.ts';

/** One page, form target or API operation. The guard has run before `handle` does. */
export interface Route {
  /** A GET changes nothing. A POST is accepted only from the console's own pages, or with a bearer token. */
  method: 'GET' | 'POST';
  path: string;
  /** What the viewer's roles must allow. Which calls they may then have is for `visit.viewer` to say. */
  needs: Ability | 'anyRole';
  handle: (visit: Visit) => Response | Promise<Response>;
}
