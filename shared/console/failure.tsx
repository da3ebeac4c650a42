// Turns whatever a route throws into an answer: a page for people, a problem document for the API.
import type { Context } from 'hono';
import type { Viewer } from '../access/permissions.ts';
import type { Principal } from '../access/principal.ts';
import { Refusal } from '../access/refusal.ts';
import { describeFailure, OutageError } from '../basics/failures.ts';
import { problem } from '../webhooks/problem.ts';
import { accessOf } from '../wiring/access.ts';
import type { Platform } from '../wiring/platform.ts';
import { renderPage } from './layout.tsx';
import { Card, Empty } from './parts/blocks.tsx';
import type { Route } from './route.ts';

interface Attempt {
  platform: Platform;
  context: Context;
  route?: Route;
  principal?: Principal | undefined;
  viewer?: Viewer | undefined;
}

type Status = Refusal['status'] | 500;

const TITLES: Partial<Record<Status, string>> = {
  400: 'That did not work',
  403: 'No access',
  404: 'Not found',
  410: 'Erased',
  503: 'Not available just now',
};

// The route's pattern, since a real path can hold a token.
const nameOf = (route: Route | undefined): string => `${route?.method} ${route?.path}`;

async function recordRefusal({ platform, route, principal }: Attempt, { denied, message }: Refusal): Promise<void> {
  if (!denied || !principal) return;
  platform.log('access.refused', { user: principal.id, route: nameOf(route), detail: message });
  const what = denied.what ?? `${nameOf(route)}: ${message}`;
  await accessOf(platform)
    .audit.record(principal, { kind: 'refused', what, sessionid: denied.sessionid })
    .catch((error: unknown) =>
      platform.log('console.failed', { route: nameOf(route), detail: describeFailure(error) }),
    );
}

async function explain(attempt: Attempt, error: unknown): Promise<{ status: Status; message: string }> {
  if (error instanceof Refusal) {
    await recordRefusal(attempt, error);
    return error;
  }
  const cause = describeFailure(error);
  attempt.platform.log('console.failed', { route: nameOf(attempt.route), detail: cause });
  const detail = attempt.viewer?.can('errorDetail') ? ` ${cause}` : '';
  return error instanceof OutageError
    ? { status: 503, message: `${error.system} is not answering. Try again in a moment.${detail}` }
    : { status: 500, message: `The app logged the cause as a console.failed event.${detail}` };
}

export async function answerFailure(attempt: Attempt, error: unknown): Promise<Response> {
  const { context, principal, viewer } = attempt;
  const { status, message } = await explain(attempt, error);
  const { pathname, search } = new URL(context.req.url);
  if (/^\/(api|CambaySolutions)\//i.test(pathname)) {
    const { body, headers } = problem(status, message);
    return context.body(body, status, { ...headers, ...(status === 401 && { 'www-authenticate': 'Bearer' }) });
  }
  if (status === 401) {
    const back = context.req.method === 'POST' ? '/' : pathname + search;
    return context.redirect(`/.auth/login/aad?post_login_redirect_uri=${encodeURIComponent(back)}`);
  }
  return renderPage(
    { context, principal, viewer },
    {
      title: TITLES[status] ?? 'Something went wrong',
      status,
      actions: !principal && (
        <a class="button" href="/">
          Overview
        </a>
      ),
    },
    <Card>
      <Empty icon={status === 403 ? 'lock' : 'alert'}>{message}</Empty>
    </Card>,
  );
}
