import type { FC } from 'hono/jsx';
import { z } from 'zod';
import type { Viewer } from '../../access/permissions.ts';
import { displayAddress } from '../../addresses/index.ts';
import { artifactPagePath, type Interaction, occurredAt } from '../../interactions/interaction.ts';
import { recordRef } from '../../timeline/scope.ts';
import type { TimelinePage } from '../../timeline/timeline.ts';
import { cardUrlOf } from '../../wiring/directory.ts';
import { requestedTimeline } from '../api/interactions.ts';
import { Badge, Card, Empty, Facts, Notice } from '../parts/blocks.tsx';
import { agentsOf, artifactLabel, CourseMark, courseOf, lengthOf, partyOf } from '../parts/call-parts.tsx';
import { CardLink } from '../parts/card-link.tsx';
import { Field, Filters, Select } from '../parts/forms.tsx';
import { Pager } from '../parts/table.tsx';
import { Time } from '../parts/time.tsx';
import { callPath, timelinePath } from '../paths.ts';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';

const RECORD_TYPES = ['customer', 'contact', 'opportunity'];

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const Entry: FC<{ log: Interaction; viewer: Viewer }> = ({ log, viewer }) => (
  <li class="marked">
    <CourseMark log={log} />
    <div class="entry">
      <div>
        <a href={callPath(log)}>
          <strong>{courseOf(log).label}</strong>
        </a>{' '}
        {log.filing?.customer && !log.filing.confirmed && <Badge tone="warn">unconfirmed</Badge>}
        <small>{[partyOf(log), agentsOf(log), lengthOf(log)].filter(Boolean).join(' · ')}</small>
      </div>
      <small>
        <Time at={occurredAt(log)} />
      </small>
      <div class="actions">
        {log.artifacts
          .filter(({ kind, content }) => content && viewer.mayOpen(log, kind))
          .map((artifact) => (
            <a class="chip" href={artifactPagePath(log, artifact.id)}>
              {artifactLabel(log, artifact)}
            </a>
          ))}
      </div>
    </div>
  </li>
);

const ScopeDetail: FC<{ debug: NonNullable<TimelinePage['debug']> }> = ({ debug }) => (
  <Card title="Scope">
    <Facts
      facts={{
        Records: debug.records.map(({ type, number }) => <div>{`${capitalised(type)} ${number}`}</div>),
        Addresses: debug.addresses.map((key) => <div>{displayAddress(key)}</div>),
        Timing: `${debug.scopeMs} ms scope, ${debug.historyMs} ms history`,
      }}
    />
  </Card>
);

async function showTimeline(visit: Visit): Promise<Response> {
  const { name, logs, next, errors, debug } = await requestedTimeline(visit);
  const { type, number } = recordRef(visit.param('recordType'), visit.param('number'));
  const record = `${capitalised(type)} ${number}`;
  return visit.page(
    {
      title: name || record,
      lead: `${record} · calls and emails, newest first`,
      actions: type === 'customer' && <CardLink href={await cardUrlOf(visit.platform)(number)} />,
    },
    <>
      {errors.map(({ relation, count, limit }) => (
        <Notice tone="warn">
          This record has {count} {relation}, and only the first {limit} are included.
        </Notice>
      ))}
      <div class={debug ? 'columns' : 'stack'}>
        <Card>
          {logs.length === 0 ? (
            <Empty icon="clock">No calls or emails to show.</Empty>
          ) : (
            <ol class="timeline">
              {logs.map((log) => (
                <Entry log={log} viewer={visit.viewer} />
              ))}
            </ol>
          )}
          <Pager url={visit.url} next={next} />
        </Card>
        {debug && (
          <div>
            <ScopeDetail debug={debug} />
          </div>
        )}
      </div>
    </>,
  );
}

function showFinder(visit: Visit): Response | Promise<Response> {
  const { type, number } = visit.query(
    z.object({ type: z.string().default('customer'), number: z.string().optional() }),
  );
  if (number !== undefined) return visit.redirect(timelinePath(type, number));
  return visit.page(
    { title: 'Timeline', lead: 'The calls and emails of a Business Central record.' },
    <Card>
      <Filters action="/timeline" submit="Open">
        <Select label="Record" name="type" options={RECORD_TYPES.map((one) => [one, capitalised(one)] as const)} />
        <Field label="Number in Business Central" name="number" type="search" required />
      </Filters>
      <Empty icon="clock">
        A customer's timeline includes its contacts, and calls from before the record existed. With the companion
        extension, "Calls and emails" on a card leads straight here.
      </Empty>
    </Card>,
  );
}

export const timelineRoutes: Route[] = [
  { method: 'GET', path: '/timeline', needs: 'seeCalls', handle: showFinder },
  { method: 'GET', path: '/timeline/:recordType/:number', needs: 'seeCalls', handle: showTimeline },
];
