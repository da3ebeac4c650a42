// Checks a query with Microsoft's Kusto analyser, and what it reads from a log line against the event catalogue.
/// <reference types="@kusto/language-service-next" />
import { createRequire } from 'node:module';
import type { EventDefinition } from '../../../shared/events/catalogue/event-definition.ts';
import { EVENTS } from '../../../shared/events/catalogue/index.ts';

// The package is two scripts that define the global `Kusto`.
const load = createRequire(import.meta.url);
load('@kusto/language-service-next/bridge.js');
load('@kusto/language-service-next');

const { GlobalState, KustoCode, Symbols, Syntax } = Kusto.Language;

// From the Azure Monitor Logs reference for the table.
const appTraces = `(TimeGenerated: datetime, Message: string, SeverityLevel: int, Properties: dynamic,
  Measurements: dynamic, OperationId: string, OperationName: string, ParentId: string, AppRoleName: string,
  AppRoleInstance: string, AppVersion: string, ItemCount: int, _ResourceId: string)`;

const workspace = GlobalState.Default?.WithDatabase(
  new Symbols.DatabaseSymbol.ctor('workspace', [Symbols.TableSymbol.From(appTraces)!.WithName('AppTraces')!]),
);

const catalogue = new Map(Object.entries<EventDefinition>(EVENTS));
const levels = new Set<string>([...catalogue.values()].map(({ level }) => level));

type Node = Kusto.Language.Syntax.SyntaxNode;

function itemsOf<T>(list: { Count: number; getItem(index: number): T } | null) {
  return Array.from({ length: list?.Count ?? 0 }, (_, index) => list!.getItem(index));
}

function nodesIn(root: Node) {
  const nodes: Node[] = [];
  root.WalkNodes((node) => nodes.push(node));
  return nodes;
}

const isName = (node: Node | null, name: string) => node instanceof Syntax.NameReference && node.SimpleName === name;

/** The strings that a column is compared with. */
function valuesOf(column: string, statement: Node) {
  return nodesIn(statement)
    .filter((node) => node instanceof Syntax.BinaryExpression || node instanceof Syntax.InExpression)
    .filter((comparison) => isName(comparison.Left, column))
    .flatMap(nodesIn)
    .filter((node) => node instanceof Syntax.LiteralExpression)
    .map((literal) => String(literal.LiteralValue));
}

function fieldsRead(statement: Node) {
  return nodesIn(statement).flatMap((node) => {
    const isAccess = node instanceof Syntax.PathExpression || node instanceof Syntax.ElementExpression;
    return isAccess && isName(node.Expression, 'line') ? [String(node.Selector).replaceAll(/[\s'"[\]]/g, '')] : [];
  });
}

/** A field must be logged by every event that its statement names, or by some event if it names none. */
function catalogueProblems(statement: Node) {
  const ids = valuesOf('event', statement);
  const logs = (id: string, field: string) => catalogue.get(id)?.fields.includes(field) ?? true;
  const fields = fieldsRead(statement).filter((field) => field !== 'event' && field !== 'level');
  return [
    ...ids.filter((id) => !catalogue.has(id)).map((id) => `There is no event ${id}`),
    ...valuesOf('level', statement).flatMap((level) => (levels.has(level) ? [] : `There is no level ${level}`)),
    ...fields.flatMap((field) =>
      [...catalogue.keys()].some((id) => logs(id, field))
        ? ids.filter((id) => !logs(id, field)).map((id) => `${id} does not log ${field}`)
        : `No event logs ${field}`,
    ),
  ];
}

export function checkQuery(query: string) {
  const code = KustoCode.ParseAndAnalyze(query, workspace)!;
  const statements = nodesIn(code.Syntax!).filter((node) => node instanceof Syntax.Statement);
  const result = code.ResultType;
  return {
    problems: [
      ...itemsOf(code.GetDiagnostics()).map((diagnostic) => String(diagnostic.Message)),
      ...statements.flatMap(catalogueProblems),
    ],
    columns: result instanceof Symbols.TableSymbol ? itemsOf(result.Columns).map((column) => column.Name) : [],
  };
}
