import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createLogger } from '../../../shared/events/logger.ts';
import { checkQuery } from './query-check.ts';
import { alerts, eventsQuery, panels } from './sources.ts';

describe('the portal', () => {
  it.each(alerts)('has a sound query in the alert $name', ({ query, splitBy }) => {
    const { problems, columns } = checkQuery(eventsQuery + query);
    expect(problems).toEqual([]);
    expect(columns).toEqual(expect.arrayContaining(splitBy ? [splitBy] : []));
    // With this column, Azure would count the rows per time bin and not over the alert's whole window.
    expect(columns).not.toContain('TimeGenerated');
  });

  it.each(panels)('has a sound query in the panel $title', ({ query }) => {
    const filled = query.replaceAll('{TimeRange:grain}', '5m').replaceAll('{Session:base64}', btoa('sample'));
    expect(filled).not.toMatch(/\{\w+(:\w+)?\}/);
    expect(checkQuery(eventsQuery + filled).problems).toEqual([]);
  });

  it('has a sound query in the manual', () => {
    const query = /```kusto\n([^`]+)```/.exec(readFileSync('docs/events.md', 'utf8'))![1]!;
    expect(checkQuery(query).problems).toEqual([]);
  });

  it('picks out lines by the way the logger begins them', () => {
    const beginning = /startswith '(.+)'/.exec(eventsQuery)![1]!;
    const lines: string[] = [];
    createLogger((_level, line) => lines.push(line))('timer.finished', { timer: 'sample' });
    expect(lines.map((line) => line.slice(0, beginning.length))).toEqual([beginning]);
  });

  it('explains exactly its alerts in the manual', () => {
    const section = /^## Alerts$([^]*?)^## /m.exec(readFileSync('docs/operations.md', 'utf8'))![1]!;
    expect(section.match(/(?<=^\| `)[\w-]+/gm)).toEqual(alerts.map(({ name }) => name));
  });
});

describe('the query check', () => {
  it.each([
    ['a misspelt column', 'Events | where TimeGenerate > ago(1h)', 'TimeGenerate'],
    ['a column of the other schema', 'Events | project timestamp', 'timestamp'],
    ['a table of the other schema', 'traces | take 1', 'traces'],
    ['a wrong type', "Events | where TimeGenerated > 'soon'", "'>'"],
    ['broken syntax', 'Events | summarize count( by event', 'Expected'],
    ['a misspelt event', "Events | where event == 'pop.answerd'", 'no event pop.answerd'],
    ['a misspelt event in a list', "Events | where event in ('pop.answered', 'pop.gone')", 'no event pop.gone'],
    ['a misspelt level', "Events | where level == 'warning'", 'no level warning'],
    ['a misspelt field', 'Events | project tostring(line.sessionId)', 'No event logs sessionId'],
    ['a misspelt field in brackets', "Events | project tostring(line['sessionId'])", 'No event logs sessionId'],
    ["another event's field", "Events | where event == 'sync.swept' | project line.match", 'does not log match'],
  ])('notices %s', (_mistake, query, problem) => {
    expect(checkQuery(eventsQuery + query).problems.join('\n')).toContain(problem);
  });
});
