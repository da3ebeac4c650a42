import type { Value, Values } from './fields.ts';

/** A stored record. `revision` grows with each change and makes the ETag. */
export type Row = Values & { id: string; revision: number };

/** Rows that a query can walk in the order of any field; `id` breaks ties. */
export interface RowSource<R extends Row = Row> {
  sortedBy(field: string): readonly R[];
}

/** Past this many changes with no query between them, sorting afresh is cheaper than keeping an index in step. */
const BULK_CHANGES = 500;

export function compareValues(a: Value = '', b: Value = ''): number {
  return a < b ? -1 : Number(a > b);
}

const byField =
  (field: string) =>
  (a: Row, b: Row): number =>
    compareValues(a[field], b[field]) || compareValues(a.id, b.id);

/** The first position whose row passes a test that fails for every row before it. */
export function firstPassing<R>(rows: readonly R[], passes: (row: R) => boolean): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(rows[middle] as R)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The rows whose field holds this value. */
export function rowsWhere<R extends Row>(source: RowSource<R>, field: string, value: Value): R[] {
  const rows = source.sortedBy(field);
  const start = firstPassing(rows, (row) => compareValues(row[field], value) >= 0);
  const end = firstPassing(rows, (row) => compareValues(row[field], value) > 0);
  return rows.slice(start, end);
}

/** A short list that is worked out for one request. */
export function listOf<R extends Row>(rows: readonly R[]): RowSource<R> {
  return { sortedBy: (field) => rows.toSorted(byField(field)) };
}

/** Rows by id and by one unique field, with a sorted index for each field that queries use. */
export class Table<R extends Row> implements RowSource<R> {
  readonly #byId = new Map<string, R>();
  readonly #byKey = new Map<Value | undefined, R>();
  readonly #indexes = new Map<string, { rows: R[]; unreadChanges: number }>();
  readonly #keyField: string;
  /** Grows with every write. */
  version = 0;

  constructor(keyField: string, rows: readonly R[] = []) {
    this.#keyField = keyField;
    for (const row of rows) this.put(row);
  }

  all(): R[] {
    return [...this.#byId.values()];
  }

  get(id: string): R | undefined {
    return this.#byId.get(id);
  }

  withKey(key: string): R | undefined {
    return this.#byKey.get(key);
  }

  /** Inserts or replaces. A stored row must never be changed in place, or the indexes go wrong. */
  put(row: R): R {
    this.#replace(this.#byId.get(row.id), row);
    return row;
  }

  delete(id: string): void {
    this.#replace(this.#byId.get(id), undefined);
    this.#byId.delete(id);
  }

  sortedBy(field: string): readonly R[] {
    const rows = this.#indexes.get(field)?.rows ?? this.all().sort(byField(field));
    this.#indexes.set(field, { rows, unreadChanges: 0 });
    return rows;
  }

  #replace(before: R | undefined, after: R | undefined): void {
    this.version++;
    if (before) this.#byKey.delete(before[this.#keyField]);
    if (after) {
      this.#byId.set(after.id, after);
      this.#byKey.set(after[this.#keyField], after);
    }
    for (const [field, index] of this.#indexes) {
      if (++index.unreadChanges > BULK_CHANGES) {
        this.#indexes.delete(field);
        continue;
      }
      const compare = byField(field);
      const position = (target: R): number => firstPassing(index.rows, (row) => compare(row, target) >= 0);
      if (before) index.rows.splice(position(before), 1);
      if (after) index.rows.splice(position(after), 0, after);
    }
  }
}
