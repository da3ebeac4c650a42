import { etagOf, type EntitySet } from './entity-set.ts';
import { badRequest, notImplemented } from './errors.ts';
import { fieldNamed, toWire } from './fields.ts';
import { compileFilter } from './filter.ts';
import type { Row } from './table.ts';

/** The system query options of a request, or of one item of an `$expand`. */
export type QueryOptions = ReadonlyMap<string, string>;

/** Writes a row as an entity. `setUrl` is the address of its set, for media links. */
type Projection = (row: Row, setUrl: string) => Record<string, unknown>;

const NESTED_OPTIONS = new Set(['$select', '$expand', '$filter']);

/** Checks `$select` and `$expand` once, for all the rows of an answer. */
export function compileProjection(set: EntitySet, options: QueryOptions): Projection {
  const select = options.get('$select') ?? '*';
  const names = select === '*' ? Object.keys(set.fields) : select.split(',').map((name) => name.trim());
  const stream = set.stream && names.includes(set.stream.name) ? set.stream.name : undefined;
  const columns = names
    .filter((name) => name !== stream && !Object.hasOwn(set.navigations ?? {}, name))
    .map((name) => ({ name, field: fieldNamed(set.fields, name) }));
  const expand = options.get('$expand');
  const expansions = expand === undefined ? [] : split(expand, ',').map((item) => expansion(set, item, options));

  return (row, setUrl) => {
    const entity: Record<string, unknown> = { '@odata.etag': etagOf(row) };
    for (const { name, field } of columns) entity[name] = toWire(field, row[name]);
    for (const link of stream ? ['mediaEditLink', 'mediaReadLink'] : []) {
      entity[`${stream}@odata.${link}`] = `${setUrl}(${row.id})/${stream}`;
    }
    for (const { name, read } of expansions) entity[name] = read(row, `${setUrl}(${row.id})/${name}`);
    return entity;
  };
}

function expansion(
  set: EntitySet,
  item: string,
  outer: QueryOptions,
): { name: string; read: (parent: Row, url: string) => unknown } {
  const [, name = '', inside] = /^(\w+)(?:\((.+)\))?$/.exec(item) ?? [];
  const navigation = new Map(Object.entries(set.navigations ?? {})).get(name);
  if (!navigation) throw badRequest(`Could not find a navigation property for '${item}'.`);
  const options = new Map([['$schemaversion', outer.get('$schemaversion') ?? '']]);
  for (const option of inside === undefined ? [] : split(inside, ';')) {
    const [key = '', ...value] = option.split('=');
    if (!NESTED_OPTIONS.has(key)) throw notImplemented(`'${key}' inside $expand`);
    options.set(key, value.join('='));
  }
  const project = compileProjection(navigation.set, options);
  const filter = filterOf(navigation.set, options);
  return {
    name,
    read(parent, url) {
      const rows = navigation.set.rows(filter, parent).sortedBy('id');
      const entities = rows.filter((row) => filter.every((part) => part.test(row))).map((row) => project(row, url));
      return navigation.single ? (entities[0] ?? null) : entities;
    },
  };
}

/** The `$filter` among these options, checked against the set. */
export function filterOf({ fields }: EntitySet, options: QueryOptions): ReturnType<typeof compileFilter> {
  return compileFilter(options.get('$filter'), { fields, schema21: options.get('$schemaversion') === '2.1' });
}

/** Splits at separators outside brackets and quotes. */
function split(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const token of text.match(/'[^']*'|[^]/g) ?? []) {
    depth += Number(token === '(') - Number(token === ')');
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}
