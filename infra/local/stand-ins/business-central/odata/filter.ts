import { badRequest, notImplemented, ODataError } from './errors.ts';
import { fieldNamed, GUID_PATTERN, memberOf, type Field, type Fields, type Value, type Values } from './fields.ts';
import { parseFilter, type Comparison, type Condition, type Term } from './filter-syntax.ts';
import { compareValues } from './table.ts';

/** A condition on one field. The optional parts say where in an index its rows lie. */
export interface Clause {
  field: string;
  test(row: Values): boolean;
  oneOf?: Value[];
  atLeast?: Value;
  atMost?: Value;
}

/** What a filter may use: the entity's fields, and `in` and nested calls with `$schemaversion=2.1`. */
export interface Dialect {
  fields: Fields;
  schema21: boolean;
}

interface Operand {
  name: string;
  field: Field;
  read(row: Values): Value | undefined;
  ignoresCase: boolean;
}

const OUTCOMES: Record<Comparison, number[]> = { eq: [0], ne: [-1, 1], gt: [1], ge: [0, 1], lt: [-1], le: [-1, 0] };
const TEXT_TESTS = new Map<string, (text: string, part: string) => boolean>([
  ['contains', (text, part) => text.includes(part)],
  ['startswith', (text, part) => text.startsWith(part)],
  ['endswith', (text, part) => text.endsWith(part)],
]);
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;

const changesCase = (name: string): boolean => name === 'tolower' || name === 'toupper';
const isText = ({ type }: Field): boolean => type === 'text' || type === 'code';

/** Turns a `$filter` into clauses that must all hold: the only shape that an AL filter can take. */
export function compileFilter(text: string | undefined, dialect: Dialect): Clause[] {
  if (text === undefined) return [];
  const root = parseFilter(text);
  const conditions = root.kind === 'and' ? root.parts : [root];
  // Business Central ignores `any` and `all` without a word.
  return conditions.filter(({ kind }) => kind !== 'lambda').map((condition) => clause(condition, dialect));
}

/** The one value that the filter demands of a field, if it does. */
export function demandedValue(filter: readonly Clause[], field: string): Value | undefined {
  return filter.find((part) => part.field === field && part.oneOf?.length === 1)?.oneOf?.[0];
}

function clause(condition: Condition, dialect: Dialect): Clause {
  switch (condition.kind) {
    case 'compare':
      return comparison(condition.operator, condition.left, condition.right, dialect);
    case 'or':
      return anyOf(condition.parts.map((part) => clause(part, dialect)));
    case 'in':
      if (!dialect.schema21) throw notImplemented("The 'in' operator below $schemaversion=2.1");
      return anyOf(condition.options.map((option) => comparison('eq', condition.left, option, dialect)));
    case 'test':
      return textTest(condition.name, condition.args, dialect);
    default:
      throw notImplemented("An 'or' of groups");
  }
}

function anyOf(parts: Clause[]): Clause {
  const field = parts[0]?.field ?? '';
  if (parts.some((part) => part.field !== field)) throw notImplemented("The 'or' operator on distinct fields");
  const oneOf = parts.every((part) => part.oneOf) ? [...new Set(parts.flatMap((part) => part.oneOf ?? []))] : undefined;
  return { field, oneOf, test: (row) => parts.some((part) => part.test(row)) };
}

function comparison(operator: Comparison, left: Term, right: Term, dialect: Dialect): Clause {
  const subject = operand(left, dialect);
  const value = literal(right, subject);
  const outcomes = OUTCOMES[operator];
  const test = (row: Values): boolean => outcomes.includes(compareValues(subject.read(row), value));
  if (left.kind !== 'word' || operator === 'ne') return { field: subject.name, test };
  if (operator === 'eq') return { field: subject.name, test, oneOf: [value] };
  return { field: subject.name, test, [outcomes.includes(1) ? 'atLeast' : 'atMost']: value };
}

function textTest(name: string, [left, right, ...extra]: Term[], dialect: Dialect): Clause {
  const holds = TEXT_TESTS.get(name);
  if (!holds) throw notImplemented(`The function '${name}'`);
  if (!left || !right || extra.length > 0) throw badRequest(`'${name}' takes two arguments.`);
  if (left.kind === 'call' && !dialect.schema21) throw notImplemented('A nested call below $schemaversion=2.1');
  const subject = operand(left, dialect);
  if (!isText(subject.field)) throw badRequest(`'${name}' needs a text property.`);
  const part = String(literal(right, subject));
  return { field: subject.name, test: (row) => holds(String(subject.read(row)), part) };
}

function operand(term: Term, dialect: Dialect): Operand {
  if (term.kind === 'string') throw notImplemented('A literal on the left of a comparison');
  if (term.kind !== 'call') {
    const field = fieldNamed(dialect.fields, term.text);
    if (field.computed) throw badRequest(`The property '${term.text}' cannot be filtered.`);
    return { name: term.text, field, read: (row) => row[term.text], ignoresCase: false };
  }
  const [first, ...rest] = term.args;
  if (!first || !(changesCase(term.name) || term.name === 'substring')) {
    throw notImplemented(`The function '${term.name}'`);
  }
  if (first.kind === 'call' && !dialect.schema21) throw notImplemented('A nested call below $schemaversion=2.1');
  const inner = operand(first, dialect);
  if (!isText(inner.field)) throw badRequest(`'${term.name}' needs a text property.`);
  if (changesCase(term.name)) {
    return { ...inner, ignoresCase: true, read: (row) => String(inner.read(row)).toLowerCase() };
  }
  const [start = NaN, length = Infinity] = rest.map((arg) => (arg.kind === 'word' ? Number(arg.text) : NaN));
  if (!(start >= 0 && length >= 0)) throw badRequest("'substring' needs a start and may have a length.");
  return { ...inner, read: (row) => String(inner.read(row)).slice(start, start + length) };
}

function literal(term: Term, subject: Operand): Value {
  const { name, field } = subject;
  if (term.kind === 'call') {
    const [inner] = term.args;
    if (!changesCase(term.name) || inner?.kind !== 'string') throw notImplemented('A call on the right');
    const text = term.name === 'tolower' ? inner.text.toLowerCase() : inner.text.toUpperCase();
    return literal({ kind: 'string', text }, subject);
  }
  const value = term.kind === 'string' ? quotedValue(term.text, subject) : bareValue(term.text, field);
  if (value === undefined) throw badRequest(`The literal ${term.text} does not fit the type of '${name}'.`);
  return value;
}

function quotedValue(text: string, { name, field, ignoresCase }: Operand): Value | undefined {
  if (field.type === 'enum') {
    const member = memberOf(field, text);
    if (member !== undefined) return member;
    throw new ODataError(400, 'Application_EvaluateException', `'${text}' is not an option of '${name}'.`);
  }
  if (!isText(field)) return undefined;
  if (text.length > (field.maxLength ?? Infinity)) {
    throw new ODataError(400, 'Application_FilterErrorException', `The filter is too long for the field '${name}'.`);
  }
  if (ignoresCase) return text.toLowerCase();
  return field.type === 'code' ? text.toUpperCase() : text;
}

function bareValue(text: string, { type }: Field): Value | undefined {
  if (type === 'guid' && GUID_PATTERN.test(text)) return text.toLowerCase();
  if (type === 'instant' && INSTANT.test(text) && !Number.isNaN(Date.parse(text))) return new Date(text).toISOString();
  if (type === 'number' && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (type === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
  return undefined;
}
