// The login host and the cluster, in the order that a request meets their checks.

import { Hono } from 'hono';
import { errorResponse } from './errors.ts';
import { fileRoutes } from './file-routes.ts';
import { itemRoutes } from './item-routes.ts';
import { listRoutes } from './list-routes.ts';
import type { Tenant } from './tenant.ts';
import { apiUser } from './tokens.ts';

/** Nextiva's firewall is known to refuse Python's default. Node's defaults are refused here to be safe. */
const refusedUserAgent = /^(|node|undici|python-.*)$/i;
const basicLogin = `Basic ${Buffer.from(`${apiUser.username}:${apiUser.password}`).toString('base64')}`;

/** Every route of Nextiva's own hosts. */
export function apiRoutes(tenant: Tenant): Hono {
  const { tokens, behaviour } = tenant;
  const session = (url: string): Response =>
    Response.json({
      location: new URL(url).origin,
      clientLocation: null,
      token: tokens.issue(behaviour.tokenLifetimeSeconds),
    });

  const app = new Hono();
  app.use(async (c, next) =>
    refusedUserAgent.test(c.req.header('user-agent') ?? '')
      ? c.html('<html><body><h1>403 Forbidden</h1></body></html>', 403)
      : next(),
  );
  app.get('/provider/token-with-authorities', (c) => {
    if (c.req.header('authorization') === basicLogin) return session(c.req.url);
    return c.json({ type: 'authentication_error', message: 'Bad credentials', code: 'error_401', param: null }, 401);
  });
  app.route('/', fileRoutes(tenant));
  app.use(async (c, next) => {
    tokens.check(c.req.header('authorization'));
    await next();
  });
  app.get('/provider/api/token-refresh', (c) => session(c.req.url));
  app.route('/', listRoutes(tenant));
  app.route('/', itemRoutes(tenant));
  app.notFound(() => errorResponse(404, 'No such route'));
  return app;
}
