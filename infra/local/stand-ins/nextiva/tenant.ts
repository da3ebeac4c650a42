import type { Behaviour } from './behaviour.ts';
import type { Links } from './links.ts';
import type { Store } from './store.ts';
import type { Tokens } from './tokens.ts';

/** Everything that the routes share. */
export interface Tenant {
  store: Store;
  tokens: Tokens;
  links: Links;
  behaviour: Behaviour;
  /** The paths, without their query, of requests that brought credentials to the download server. */
  credentialLeaks: string[];
}
