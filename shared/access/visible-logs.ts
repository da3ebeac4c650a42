// Reading logs on a viewer's behalf.
import { take } from '../adapters/storage/storage.ts';
import type { Interaction } from '../interactions/interaction.ts';
import { positionOf } from '../interactions/log-index.ts';
import { CURSOR, type LogLists } from '../interactions/log-lists.ts';
import type { LogStore } from '../interactions/log-store.ts';
import type { CallQuery, Viewer } from './permissions.ts';
import { Refusal } from './refusal.ts';

export interface LogPage {
  logs: Interaction[];
  next: string | undefined;
}

/** Index rows read at a time when some of them will be dropped. */
const SIFTING_PAGE_SIZE = 200;

/** A full page, newest first, of the calls that fit the query and that the viewer may see. */
export async function visiblePage(
  { lists, store }: { lists: LogLists; store: LogStore },
  viewer: Viewer,
  query: CallQuery,
  size: number,
): Promise<LogPage> {
  if (query.cursor !== undefined && !CURSOR.test(query.cursor)) {
    throw new Refusal(400, 'The cursor is not one that a page gave.');
  }
  const sifts = query.keep !== undefined || (query.lists !== undefined && !viewer.seesEverything);
  const found = await take(lists.entries(viewer.narrow(query), sifts ? SIFTING_PAGE_SIZE : size + 1), size + 1);
  const shown = found.slice(0, size);
  const logs = await Promise.all(shown.map(({ id }) => store.get(id)));
  const last = found.length > size ? shown.at(-1) : undefined;
  return {
    // A log can have changed since its index row was read.
    logs: logs.flatMap((log) => (log && viewer.sees(log) ? log : [])),
    next: last && positionOf(last),
  };
}
