// Users and Nextiva's handlers, and the page that links one to the other.
import { z } from 'zod';
import { handlerLabel } from '../../access/handler-links.ts';
import { Refusal } from '../../access/refusal.ts';
import { byLabel, type User, userLabel } from '../../access/users.ts';
import { accessOf } from '../../wiring/access.ts';
import { Badge, Card, Facts } from '../parts/blocks.tsx';
import { Select } from '../parts/forms.tsx';
import { Table } from '../parts/table.tsx';
import { Time } from '../parts/time.tsx';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';

const RULES = { email: 'email', extension: 'extension', 'extension-then-email': 'extension, then by email' };

function restrictionsOf({ allowedSources, allowedHandlers }: User): string | undefined {
  const lists = [
    allowedSources && `sources: ${allowedSources.length}`,
    allowedHandlers && `handlers: ${allowedHandlers.length}`,
  ].filter(Boolean);
  return lists.length > 0 ? `Allowed ${lists.join(', ')}` : undefined;
}

async function showUsers(visit: Visit): Promise<Response> {
  const { platform, viewer } = visit;
  const [users, handlers] = await Promise.all([accessOf(platform).users.all(), accessOf(platform).links.all()]);
  const labels = new Map(users.map((user) => [user.id, userLabel(user)]));
  const you = <span class="quiet">You</span>;
  return visit.page(
    {
      title: 'Users and handlers',
      lead: 'Users appear when they first sign in. Their roles are set in Microsoft Entra.',
    },
    <>
      <Card title="Users">
        <Table
          rows={users.sort(byLabel)}
          empty="Nobody has signed in."
          columns={{
            User: (user) => (
              <div class="party">
                {userLabel(user)} {!user.active && <Badge tone="bad">deactivated</Badge>}
                <small>{user.email}</small>
              </div>
            ),
            Roles: (user) => (
              <>
                <div class="badges">
                  {user.roles.map((role) => (
                    <Badge tone="plain">{role}</Badge>
                  ))}
                </div>
                <small>{restrictionsOf(user)}</small>
              </>
            ),
            Extension: ({ extension }) => extension,
            'Last seen': ({ lastSeenAt }) => lastSeenAt !== undefined && <Time at={lastSeenAt} />,
            Action: (user) =>
              user.id === viewer.id ? (
                you
              ) : (
                <a class="button small" href={`/users/${encodeURIComponent(user.id)}`}>
                  Edit <span class="unseen">{userLabel(user)}</span>
                </a>
              ),
          }}
        />
      </Card>
      <Card title="Handlers" aside={<small>Matched to users by {RULES[platform.settings.HANDLER_MATCH]}</small>}>
        <Table
          rows={handlers.sort((a, b) => handlerLabel(a).localeCompare(handlerLabel(b)))}
          empty="Nextiva's agents appear here with their first call."
          columns={{
            Agent: (handler) => (
              <>
                {handlerLabel(handler)} <small>{handler.email}</small>
              </>
            ),
            Extension: ({ extension }) => extension,
            User: ({ userId, byOperator }) => (
              <>
                {userId === undefined ? <Badge tone="warn">unlinked</Badge> : (labels.get(userId) ?? userId)}
                {byOperator && <small>Set by an operator</small>}
              </>
            ),
            Action: (handler) =>
              handler.userId === viewer.id ? (
                you
              ) : (
                <a class="button small" href={`/handlers/${encodeURIComponent(handler.id)}`}>
                  Relink <span class="unseen">{handlerLabel(handler)}</span>
                </a>
              ),
          }}
        />
      </Card>
    </>,
  );
}

async function showHandler(visit: Visit): Promise<Response> {
  const { users, links } = accessOf(visit.platform);
  const [everyone, handler] = await Promise.all([users.all(), links.get(visit.param('handlerId'))]);
  if (!handler) throw new Refusal(404, 'There is no such handler.');
  const others = everyone.filter(({ id }) => id !== visit.viewer.id).sort(byLabel);
  return visit.page(
    { title: handlerLabel(handler), lead: 'The linked user owns every call this agent handled.', section: '/users' },
    <Card>
      <Facts facts={{ Email: handler.email, Extension: handler.extension, 'Nextiva id': <code>{handler.id}</code> }} />
      <form class="form" method="post">
        <Select
          label="Linked user"
          name="user"
          value={handler.userId ?? (handler.byOperator ? 'nobody' : 'automatic')}
          options={[
            ['automatic', 'Match automatically'],
            ['nobody', 'Nobody: keep unlinked'],
            ...others.map((user) => [user.id, `${userLabel(user)} (${user.email ?? user.id})`] as const),
          ]}
        />
        <button class="button primary">Save</button>
      </form>
    </Card>,
  );
}

async function relink(visit: Visit): Promise<Response> {
  const { user } = await visit.form(z.object({ user: z.string({ error: 'is missing' }) }));
  const target = user === 'automatic' || user === 'nobody' ? user : { userId: user };
  await accessOf(visit.platform).administration.relink(visit.viewer, visit.param('handlerId'), target);
  return visit.redirect('/users', 'The link is saved.');
}

export const userRoutes: Route[] = [
  { method: 'GET', path: '/users', needs: 'operate', handle: showUsers },
  { method: 'GET', path: '/handlers/:handlerId', needs: 'operate', handle: showHandler },
  { method: 'POST', path: '/handlers/:handlerId', needs: 'operate', handle: relink },
];
