// Plays App Service's `/.auth` endpoints.
import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import { parseJson, readBody, textReply, type Reply } from './http-exchange.ts';
import { sessionCookie, signedOutCookie } from './session.ts';
import { signInPage } from './sign-in-page.ts';

// Browsers drop a longer cookie without a word.
const maxCookieLength = 4096;

const localUser = z.object({
  email: z.string().trim().min(1),
  roles: z.array(z.string()).default([]),
  name: z.string().optional(),
  oid: z
    .string()
    .regex(/^[!-~]+$/, 'expected printable ASCII')
    .optional(),
});

/** Where to go afterwards: a path on this host, never another site. */
function redirectTarget(url: URL, parameter: string): string {
  const target = URL.parse(url.searchParams.get(parameter) ?? '/', url.origin);
  const isLocal = target?.origin === url.origin && !target.pathname.startsWith('//');
  return isLocal ? target.pathname + target.search + target.hash : '/';
}

async function signIn(request: IncomingMessage, url: URL, secret: string): Promise<Reply> {
  const text = (await readBody(request)).toString();
  // Not by content type: `curl -d` labels JSON as a form.
  const form = text.trimStart().startsWith('{') ? undefined : new URLSearchParams(text);
  const user = localUser.safeParse(
    form ? { ...Object.fromEntries(form), roles: form.getAll('roles') } : parseJson(text),
  );
  if (!user.success) return textReply(400, `Send JSON with "email" and "roles".\n${z.prettifyError(user.error)}`);

  const cookie = sessionCookie(user.data, secret);
  if (cookie.length > maxCookieLength)
    return textReply(400, `The user does not fit a cookie of ${maxCookieLength} bytes.`);
  if (form || url.searchParams.has('post_login_redirect_uri')) {
    return { status: 303, headers: { 'set-cookie': cookie, location: redirectTarget(url, 'post_login_redirect_uri') } };
  }
  return {
    status: 200,
    headers: { 'set-cookie': cookie, 'content-type': 'application/json' },
    body: JSON.stringify(user.data),
  };
}

export async function handleSignIn(request: IncomingMessage, url: URL, secret: string): Promise<Reply> {
  // Anyone may take any role here, so a tunnel that is opened for the webhooks must not offer it.
  if (!['127.0.0.1', 'localhost'].includes(url.hostname) || request.headers['x-forwarded-for']) {
    return textReply(403, 'Local sign-in answers only on 127.0.0.1 or localhost, and not through a proxy.');
  }
  switch (`${request.method} ${url.pathname}`) {
    case 'GET /.auth/login/aad':
      return {
        status: 200,
        headers: { 'content-type': 'text/html; charset=utf-8' },
        body: await signInPage(redirectTarget(url, 'post_login_redirect_uri')),
      };
    case 'POST /.auth/login/local':
      return signIn(request, url, secret);
    case 'GET /.auth/logout':
      return {
        status: 302,
        headers: { 'set-cookie': signedOutCookie, location: redirectTarget(url, 'post_logout_redirect_uri') },
      };
    default:
      return { status: 404 };
  }
}
