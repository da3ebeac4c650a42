import type { Fields, Values } from './fields.ts';
import type { Clause } from './filter.ts';
import type { Row, RowSource } from './table.ts';

/** An API page. A verb whose method is missing is answered with 405. */
export interface EntitySet<R extends Row = Row> {
  /** The table's name, for error messages. */
  caption: string;
  fields: Fields;
  /** The rows to search. The caller applies the filter; it is passed for pages whose rows depend on it. */
  rows(filter: Clause[], parent?: Row): RowSource<R>;
  find?(id: string): R | undefined;
  create?(values: Values, parent?: Row): R;
  update?(row: R, values: Values): R;
  remove?(row: R): void;
  /** Sets whose `rows` take a row of this one as `parent`. A `single` one expands to an object. */
  navigations?: Record<string, { set: EntitySet; single?: boolean }>;
  stream?: { name: string; read(row: R): Uint8Array<ArrayBuffer>; write(row: R, content: Uint8Array): void };
}

/** The weak, opaque ETag of a row. */
export function etagOf({ id, revision }: Row): string {
  return `W/"${btoa(`${id.slice(0, 8)};${revision}`)}"`;
}
