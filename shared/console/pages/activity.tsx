import { z } from 'zod';
import { handlerLabel } from '../../access/handler-links.ts';
import { Refusal } from '../../access/refusal.ts';
import { userLabel } from '../../access/users.ts';
import { clockTime } from '../../sync/documents.ts';
import { accessOf } from '../../wiring/access.ts';
import { interactionsOf } from '../../wiring/interactions.ts';
import { activityCsv, type ActivityRow, type AgentsOf, countActivity, type Counts } from '../activity.ts';
import { Card, Stat } from '../parts/blocks.tsx';
import { Field, Filters } from '../parts/forms.tsx';
import { Icon } from '../parts/icon.tsx';
import { Table } from '../parts/table.tsx';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';
import { addDays, dayOf, dayShape, formatDay, startOfDay } from '../zone.ts';

const MAX_DAYS = 92;
const NO_AGENT = { key: '', name: 'No agent' };

async function agentNamer({ platform, viewer }: Visit): Promise<AgentsOf> {
  const [users, links] = await Promise.all([accessOf(platform).users.all(), accessOf(platform).links.all()]);
  const names = new Map(users.map((user) => [user.id, userLabel(user)]));
  const agents = new Map(
    links.map((link) => [
      link.id,
      { key: link.userId ?? link.id, name: names.get(link.userId ?? '') ?? handlerLabel(link) },
    ]),
  );
  return ({ handlerIds }) =>
    handlerIds.length === 0
      ? [NO_AGENT]
      : handlerIds.filter((id) => viewer.reportsOn(id)).map((id) => agents.get(id) ?? { key: id, name: id });
}

async function report(visit: Visit): Promise<{ from: string; to: string; rows: ActivityRow[]; total: Counts }> {
  const { platform, viewer, zone } = visit;
  const asked = visit.query(z.object({ from: dayShape.optional(), to: dayShape.optional() }));
  const { to = dayOf(platform.clock(), zone), from = addDays(to, -6) } = asked;
  if (from > to) throw new Refusal(400, 'The first day is after the last.');
  if (addDays(from, MAX_DAYS) <= to) throw new Refusal(400, `A report covers at most ${MAX_DAYS} days.`);
  const query = viewer.narrowReport({ from: startOfDay(from, zone), to: startOfDay(addDays(to, 1), zone) });
  return {
    from,
    to,
    ...(await countActivity(interactionsOf(platform).lists.entries(query), await agentNamer(visit), zone)),
  };
}

async function showActivity(visit: Visit): Promise<Response> {
  const { from, to, rows, total } = await report(visit);
  return visit.page(
    {
      title: 'Activity report',
      lead: `By agent and day, in ${visit.zone} time. A transferred call counts for each of its agents.`,
      countsDays: true,
      actions: (
        <a class="button" href={`/activity.csv?from=${from}&to=${to}`}>
          <Icon name="download" /> Download CSV
        </a>
      ),
    },
    <>
      <div class="stats">
        <Stat label="Incoming calls" value={total.incoming} />
        <Stat label="Outgoing calls" value={total.outgoing} />
        <Stat label="Missed calls" value={total.missed} />
        <Stat label="Emails" value={total.emails} />
      </div>
      <Card>
        <Filters action="/activity" submit="Show">
          <Field label="From" name="from" type="date" value={from} />
          <Field label="To" name="to" type="date" value={to} />
        </Filters>
        <Table
          rows={rows}
          empty="No calls or emails on these days."
          figures={['Incoming', 'Outgoing', 'Missed', 'Emails', 'Call time']}
          columns={{
            Day: ({ day }) => formatDay(day, { weekday: 'short', month: 'short', day: 'numeric' }),
            Agent: ({ agent }) => agent,
            Incoming: ({ incoming }) => incoming,
            Outgoing: ({ outgoing }) => outgoing,
            Missed: ({ missed }) => missed,
            Emails: ({ emails }) => emails,
            'Call time': ({ seconds }) => clockTime(seconds),
          }}
        />
      </Card>
    </>,
  );
}

async function exportActivity(visit: Visit): Promise<Response> {
  const { from, to, rows } = await report(visit);
  const headers = {
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': `attachment; filename="activity-${from}-to-${to}.csv"`,
  };
  return new Response(activityCsv(rows), { headers });
}

export const activityRoutes: Route[] = [
  { method: 'GET', path: '/activity', needs: 'report', handle: showActivity },
  { method: 'GET', path: '/activity.csv', needs: 'report', handle: exportActivity },
];
