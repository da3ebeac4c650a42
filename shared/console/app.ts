// The console as one web-standard application.
import { Hono } from 'hono';
import { TrieRouter } from 'hono/router/trie-router';
import type { Viewer } from '../access/permissions.ts';
import type { Principal } from '../access/principal.ts';
import { Refusal } from '../access/refusal.ts';
import { accessOf } from '../wiring/access.ts';
import type { Platform } from '../wiring/platform.ts';
import { ASSETS_PATH, serveAsset } from './assets.ts';
import { answerFailure } from './failure.tsx';
import { authorise, identify } from './guard.ts';
import { ROUTES } from './routes.ts';
import { DEFAULT_HEADERS } from './security-headers.ts';
import { createVisit } from './visit.ts';

export function createConsole(platform: Platform): Hono {
  const app = new Hono({ strict: false, router: new TrieRouter() });

  app.use(async (c, next) => {
    await next();
    for (const [name, value] of Object.entries(DEFAULT_HEADERS)) if (!c.res.headers.has(name)) c.header(name, value);
  });

  // The style sheet and script hold nothing private, and a refusal page needs them too.
  app.get(ASSETS_PATH, (c) => serveAsset(c.req.param('name')) ?? c.notFound());

  for (const route of ROUTES) {
    app.on(route.method, route.path, async (c) => {
      let principal: Principal | undefined;
      let viewer: Viewer | undefined;
      try {
        principal = identify(platform, c.req.raw);
        viewer = await accessOf(platform).admit(principal);
        authorise(platform, viewer, route, c.req.raw);
        return await route.handle(createVisit(platform, viewer, c));
      } catch (error) {
        return answerFailure({ platform, context: c, route, principal, viewer }, error);
      }
    });
  }

  app.notFound((context) => {
    const methods = app.routes.filter(({ method, path }) => {
      const matched = method === 'ALL' ? [] : app.router.match(method, context.req.path)[0];
      return path !== ASSETS_PATH && matched.some(([[, found]]) => found.path === path);
    });
    const allowed = [...new Set(methods.map(({ method }) => method))].join(', ');
    if (allowed) context.header('allow', allowed);
    const refusal = allowed
      ? new Refusal(405, `This address takes ${allowed} only.`)
      : new Refusal(404, 'There is nothing at this address.');
    return answerFailure({ platform, context }, refusal);
  });
  return app;
}
