import { z } from 'zod';
import { AUDIT_KINDS, type AuditEntry } from '../../access/audit.ts';
import { byLabel, userLabel } from '../../access/users.ts';
import { accessOf } from '../../wiring/access.ts';
import { Badge, Card, type Tone } from '../parts/blocks.tsx';
import { Field, Filters, Select } from '../parts/forms.tsx';
import { Pager, Table } from '../parts/table.tsx';
import { Time } from '../parts/time.tsx';
import { sessionPath } from '../paths.ts';
import type { Route } from '../route.ts';
import { entryCursor, PAGE_SIZE, siftedPage } from '../sifted-page.ts';
import type { Visit } from '../visit.ts';

const KINDS: Record<AuditEntry['kind'], { label: string; tone: Tone }> = {
  opened: { label: 'Opened', tone: 'info' },
  refused: { label: 'Refused', tone: 'bad' },
  changed: { label: 'Changed', tone: 'warn' },
};

const filterShape = z.object({
  sessionid: z.string().optional(),
  userId: z.string().optional(),
  kind: z.enum(AUDIT_KINDS).optional(),
  cursor: entryCursor,
});

async function showAudit(visit: Visit): Promise<Response> {
  const { audit, users } = accessOf(visit.platform);
  const { cursor, ...filter } = visit.query(filterShape);
  const [{ shown, next }, everyone] = await Promise.all([
    siftedPage(visit, audit.entries(filter, PAGE_SIZE + 1, cursor)),
    users.all(),
  ]);
  const people = everyone.sort(byLabel).map((user) => [user.id, userLabel(user)] as const);
  return visit.page(
    { title: 'Audit trail', lead: 'Who opened which content, who was refused, and what was changed.' },
    <Card>
      <Filters action="/audit">
        <Field label="Session id" name="sessionid" type="search" value={filter.sessionid} />
        <Select label="User" name="userId" value={filter.userId} options={[['', 'Anyone'], ...people]} />
        <Select
          label="Event"
          name="kind"
          value={filter.kind}
          options={[['', 'Any'], ...AUDIT_KINDS.map((kind) => [kind, KINDS[kind].label] as const)]}
        />
      </Filters>
      <Table
        rows={shown}
        empty="No entry fits."
        columns={{
          Time: ({ at }) => <Time at={at} />,
          User: ({ user }) => user,
          Event: ({ kind }) => <Badge tone={KINDS[kind].tone}>{KINDS[kind].label}</Badge>,
          What: ({ what, sessionid }) => (
            <>
              {what}
              {sessionid && (
                <small>
                  <a href={sessionPath(sessionid)}>{sessionid}</a>
                </small>
              )}
            </>
          ),
        }}
      />
      <Pager url={visit.url} next={next} />
    </Card>,
  );
}

export const auditRoutes: Route[] = [{ method: 'GET', path: '/audit', needs: 'operate', handle: showAudit }];
