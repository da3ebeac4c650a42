// Nextiva's history stops at 500 rows and ignores paging, so a window that comes back full is halved.
import { DAY_MS } from '../../basics/clock.ts';
import { UnreadableError } from '../../basics/failures.ts';
import type { Logger } from '../../events/logger.ts';
import { between, MAX_ROWS, PATHS } from './paths.ts';
import type { Session } from './session.ts';
import { type Fields, fieldsOf, numberOf, recordsIn } from './shapes.ts';
import { isWorkitem } from './workitem-facts.ts';

/** Oldest window first. Neighbouring windows share an end, since it is unknown whether the ends count. */
export type HistoryReader = (fromMs: number, toMs: number) => AsyncIterable<Fields[]>;

const WHAT = 'the history';
/** So many windows that cannot be narrowed mean that the range is being ignored. */
const MAX_FULL_WINDOWS = 10;

export function createHistoryReader({ session, log }: { session: Session; log: Logger }): HistoryReader {
  return async function* (fromMs, toMs) {
    let fullWindows = 0;

    async function* read(from: number, to: number): AsyncGenerator<Fields[]> {
      const answer = await session.read(WHAT, PATHS.history(between(from, to)));
      const rows = recordsIn(WHAT, answer, isWorkitem);
      const full =
        rows.length >= MAX_ROWS || (rows.length > 0 && rows.length < (numberOf(fieldsOf(answer)?.total) ?? 0));
      if (full && to - from > 2) {
        const middle = Math.floor((from + to) / 2);
        yield* read(from, middle + 1);
        yield* read(middle, to);
        return;
      }
      if (full) log('backfill.window_full', { at: new Date(from).toISOString() });
      if (full && ++fullWindows > MAX_FULL_WINDOWS)
        throw new UnreadableError('Nextiva: the history ignores its time range');
      yield rows;
    }

    for (let from = Math.floor(fromMs); from < toMs; from += DAY_MS)
      yield* read(from, Math.min(Math.ceil(toMs), from + DAY_MS + 1));
  };
}
