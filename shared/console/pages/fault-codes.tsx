import { z } from 'zod';
import { runPath } from '../../fault-codes/run.ts';
import { showMail, showTotals } from '../../fault-codes/summary.ts';
import { faultCodesOf } from '../../wiring/fault-codes.ts';
import { Card, Notice } from '../parts/blocks.tsx';
import { PostButton } from '../parts/forms.tsx';
import { Pager, Table } from '../parts/table.tsx';
import { Time } from '../parts/time.tsx';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';
import { RecordSearch, showRecords } from './fault-codes-records.tsx';
import { confirmRun, requestPreview, requestRebuild, requestSync, showRebuild } from './fault-codes-requests.tsx';
import { kindOf, showRun, startedBy, StateBadge } from './fault-codes-run.tsx';

const RUNS_PER_PAGE = 30;

async function showRuns(visit: Visit): Promise<Response> {
  const faultCodes = faultCodesOf(visit.platform);
  const { cursor } = visit.query(z.object({ cursor: z.string().optional() }));
  const [runs, held] = await Promise.all([faultCodes.history.list(RUNS_PER_PAGE + 1, cursor), faultCodes.heldRun()]);
  const actions = faultCodes.enabled && (
    <>
      <a class="button" href="/fault-codes/rebuild">
        Rebuild…
      </a>
      <PostButton action="/fault-codes/preview">Preview</PostButton>
      <PostButton action="/fault-codes/sync" look="primary">
        Sync now
      </PostButton>
    </>
  );
  return visit.page(
    { title: 'Fault codes', lead: "Business Central's service codes, kept in step with the FAQ feed.", actions },
    <>
      {!faultCodes.enabled && <Notice tone="info">The sync is off until FAQ_URL is set.</Notice>}
      {held && (
        <Notice tone="warn">
          A run is held. {held.detail} <a href={runPath(held)}>Review its changes</a>
        </Notice>
      )}
      <Card title="Find a record">
        <RecordSearch />
      </Card>
      <Card title="Runs">
        <Table
          rows={runs.slice(0, RUNS_PER_PAGE)}
          empty="There has been no run yet."
          columns={{
            Time: (run) => (
              <a href={runPath(run)}>
                <Time at={run.requestedAt} />
              </a>
            ),
            Run: (run) => (
              <>
                {kindOf(run)}
                <small>{startedBy(run)}</small>
              </>
            ),
            Outcome: (run) => <StateBadge run={run} />,
            Changes: ({ state, counts }) => counts && `${state === 'done' ? '' : 'Planned: '}${showTotals(counts)}`,
            Mail: showMail,
          }}
        />
        <Pager url={visit.url} next={runs.length > RUNS_PER_PAGE ? runs[RUNS_PER_PAGE - 1]?.id : undefined} />
      </Card>
    </>,
  );
}

export const faultCodeRoutes: Route[] = [
  { method: 'GET', path: '/fault-codes', needs: 'operate', handle: showRuns },
  { method: 'GET', path: '/fault-codes/records', needs: 'operate', handle: showRecords },
  { method: 'GET', path: '/fault-codes/runs/:id', needs: 'operate', handle: showRun },
  { method: 'GET', path: '/fault-codes/rebuild', needs: 'operate', handle: showRebuild },
  { method: 'POST', path: '/fault-codes/preview', needs: 'operate', handle: requestPreview },
  { method: 'POST', path: '/fault-codes/sync', needs: 'operate', handle: requestSync },
  { method: 'POST', path: '/fault-codes/rebuild', needs: 'operate', handle: requestRebuild },
  { method: 'POST', path: '/fault-codes/runs/:id/confirm', needs: 'operate', handle: confirmRun },
];
