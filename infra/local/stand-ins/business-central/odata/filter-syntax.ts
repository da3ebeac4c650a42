import { badRequest, notImplemented } from './errors.ts';

const COMPARISONS = ['eq', 'ne', 'gt', 'ge', 'lt', 'le'] as const;
export type Comparison = (typeof COMPARISONS)[number];

/** A quoted string, a bare word (a property, number, GUID or instant), or a function call. */
export type Term = { kind: 'string' | 'word'; text: string } | { kind: 'call'; name: string; args: Term[] };

export type Condition =
  | { kind: 'and' | 'or'; parts: Condition[] }
  | { kind: 'compare'; operator: Comparison; left: Term; right: Term }
  | { kind: 'in'; left: Term; options: Term[] }
  | { kind: 'test'; name: string; args: Term[] }
  | { kind: 'lambda' };

const MAX_DEPTH = 100;
const TOKEN = /'(?:[^']|'')*'|[(),]|[^\s(),']+|'/g;

/** Reads the text of a `$filter`. */
export function parseFilter(text: string): Condition {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  let depth = 0;
  const syntaxError = (): Error => badRequest(`Syntax error in $filter at '${tokens[at] ?? 'the end'}'.`);

  function accept(token: string): boolean {
    if (tokens[at] !== token) return false;
    at++;
    return true;
  }

  function bracketed<T>(read: () => T): T {
    if (++depth > MAX_DEPTH) throw badRequest('The $filter is nested too deeply.');
    if (!accept('(')) throw syntaxError();
    const inside = read();
    if (!accept(')')) throw syntaxError();
    depth--;
    return inside;
  }

  function separated<T>(separator: string, read: () => T): [T, ...T[]] {
    const items: [T, ...T[]] = [read()];
    while (accept(separator)) items.push(read());
    return items;
  }

  function joined(kind: 'and' | 'or', read: () => Condition): Condition {
    const parts = separated(kind, read);
    if (parts.length === 1) return parts[0];
    return { kind, parts: parts.flatMap((part) => (part.kind === kind ? part.parts : [part])) };
  }

  const either = (): Condition => joined('or', () => joined('and', single));
  const terms = (): Term[] => bracketed(() => separated(',', term));

  function term(): Term {
    const token = tokens[at];
    if (token === undefined || /^[(),']$/.test(token)) throw syntaxError();
    at++;
    if (token.startsWith("'")) return { kind: 'string', text: token.slice(1, -1).replaceAll("''", "'") };
    return tokens[at] === '(' ? { kind: 'call', name: token, args: terms() } : { kind: 'word', text: token };
  }

  function skipGroup(): void {
    bracketed(() => {
      while (at < tokens.length && tokens[at] !== ')') {
        if (tokens[at] === '(') skipGroup();
        else at++;
      }
    });
  }

  function single(): Condition {
    if (tokens[at] === 'not') throw notImplemented("The 'not' operator");
    if (tokens[at] === '(') return bracketed(either);
    if (/^\w+\/(any|all)$/.test(tokens[at] ?? '')) {
      at++;
      skipGroup();
      return { kind: 'lambda' };
    }
    const left = term();
    if (accept('in')) return { kind: 'in', left, options: terms() };
    const operator = COMPARISONS.find(accept);
    if (operator) return { kind: 'compare', operator, left, right: term() };
    if (left.kind === 'call') return { kind: 'test', name: left.name, args: left.args };
    throw syntaxError();
  }

  const condition = either();
  if (at < tokens.length) throw syntaxError();
  return condition;
}
