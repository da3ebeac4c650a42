import type { Values } from './fields.ts';
import type { Clause } from './filter.ts';
import { compareValues, firstPassing, rowsWhere, type Row, type RowSource } from './table.ts';

/** One term of an `$orderby`. A whole order ends in `id`, so that a page can resume after any row. */
export interface SortKey {
  field: string;
  descending: boolean;
}

/** A range of up to this many rows is sorted for each page; a wider one is met while walking the order's index. */
const NARROW_RANGE = 5000;

/** The rows that pass the filter, in order, from just past `after`. A page costs about its own size. */
export function* scan(source: RowSource, filter: Clause[], order: SortKey[], after?: Values): Generator<Row> {
  const compare = (a: Values, b: Values): number => {
    for (const { field, descending } of order) {
      const outcome = compareValues(a[field], b[field]);
      if (outcome !== 0) return descending ? -outcome : outcome;
    }
    return 0;
  };
  const [first] = order;
  const leading = first?.field ?? 'id';
  const indexed = !first?.descending && order.length <= 2;
  const few = narrowed(source, filter, indexed ? leading : undefined);
  const rows = few?.sort(compare) ?? (indexed ? source.sortedBy(leading) : source.sortedBy(leading).toSorted(compare));
  const [start, end] = indexed ? span(rows, filter, leading) : [0, rows.length];
  const resume = after ? firstPassing(rows, (row) => compare(row, after) > 0) : 0;
  for (let at = Math.max(start, resume); at < end; at++) {
    const row = rows[at];
    if (row && filter.every((clause) => clause.test(row))) yield row;
  }
}

function narrowed(source: RowSource, filter: Clause[], walkedField: string | undefined): Row[] | undefined {
  const exact = filter.find((clause) => clause.oneOf);
  if (exact?.oneOf) return exact.oneOf.flatMap((value) => rowsWhere(source, exact.field, value));
  const ranged = filter.find(
    ({ field, atLeast, atMost }) => field !== walkedField && (atLeast ?? atMost) !== undefined,
  );
  if (!ranged) return undefined;
  const rows = source.sortedBy(ranged.field);
  const [start, end] = span(rows, filter, ranged.field);
  return end - start <= NARROW_RANGE ? rows.slice(start, end) : undefined;
}

function span(rows: readonly Row[], filter: Clause[], field: string): [start: number, end: number] {
  const firstWith = (passes: (outcome: number) => boolean, bound: Values[string]): number =>
    firstPassing(rows, (row) => passes(compareValues(row[field], bound)));
  let [start, end] = [0, rows.length];
  for (const { atLeast, atMost } of filter.filter((clause) => clause.field === field)) {
    if (atLeast !== undefined) start = firstWith((outcome) => outcome >= 0, atLeast);
    if (atMost !== undefined) end = firstWith((outcome) => outcome > 0, atMost);
  }
  return [start, end];
}
