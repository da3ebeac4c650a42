// The phone log and the email log.
import type { Channel } from '../../addresses/address.ts';
import { occurredAt } from '../../interactions/interaction.ts';
import { logFilterShape, searchLogs } from '../log-search.ts';
import { Card } from '../parts/blocks.tsx';
import {
  agentsOf,
  ArtifactBadges,
  CourseMark,
  courseOf,
  FiledUnder,
  hasFailed,
  lengthOf,
  partyOf,
} from '../parts/call-parts.tsx';
import { Field, Filters, Select } from '../parts/forms.tsx';
import { Pager, Table } from '../parts/table.tsx';
import { Time } from '../parts/time.tsx';
import { callPath, LOG_PATHS } from '../paths.ts';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';
import { RetryButton, SyncButtons } from './sync-actions.tsx';

const WORDS = {
  phone: { title: 'Phone log', things: 'calls', party: 'Number' },
  email: { title: 'Email log', things: 'emails', party: 'Address' },
};

const SHOWN = [
  ['', 'All'],
  ['failed', 'Failed'],
  ['unconfirmed', 'Unconfirmed'],
  ['unfiled', 'No customer'],
  ['inbound', 'Incoming'],
  ['outbound', 'Outgoing'],
] as const;

async function showLog(visit: Visit, channel: Channel): Promise<Response> {
  const { viewer, url } = visit;
  const { title, things, party } = WORDS[channel];
  const filter = visit.query(logFilterShape);
  const { logs, next } = await searchLogs(visit, channel, filter);
  const operates = viewer.can('operate');
  return visit.page(
    {
      title,
      lead: `${viewer.seesEverything ? `All ${things}` : `The ${things} that you may see`}, newest first.`,
      actions: operates && <SyncButtons url={url} channel={channel} />,
      countsDays: filter.from !== undefined || filter.to !== undefined,
    },
    <Card>
      <Filters action={LOG_PATHS[channel]}>
        <Field label={`${party}, customer number or session id`} name="q" type="search" value={filter.q} />
        <Select
          label="Show"
          name="show"
          value={filter.show}
          options={channel === 'phone' ? [...SHOWN, ['missed', 'Missed']] : SHOWN}
        />
        <Field label="From" name="from" type="date" value={filter.from} />
        <Field label="To" name="to" type="date" value={filter.to} />
      </Filters>
      <Table
        rows={logs}
        empty={`No ${things} to show.`}
        columns={{
          [party]: (log) => (
            <div class={`marked party ${channel}`}>
              <CourseMark log={log} />
              <div>
                <a href={callPath(log)}>{partyOf(log)}</a>
                <small>{[courseOf(log).label, lengthOf(log)].filter(Boolean).join(' · ')}</small>
              </div>
            </div>
          ),
          Customer: (log) => <FiledUnder log={log} />,
          Handled: (log) => (
            <>
              <Time at={occurredAt(log)} />
              <small>{agentsOf(log)}</small>
            </>
          ),
          Artifacts: (log) => (
            <div class="actions">
              <ArtifactBadges log={log} />
              {operates && hasFailed(log) && <RetryButton url={url} log={log} look="small" />}
            </div>
          ),
        }}
      />
      <Pager url={url} next={next} />
    </Card>,
  );
}

export const logRoutes: Route[] = (['phone', 'email'] as const).map((channel) => ({
  method: 'GET',
  path: LOG_PATHS[channel],
  needs: 'seeCalls',
  handle: (visit) => showLog(visit, channel),
}));
