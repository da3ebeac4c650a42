import { Hono } from 'hono';
import { InvalidFaultError } from './faults.ts';
import type { LoggedRequest } from './request-log.ts';

interface Controlled {
  requests(): LoggedRequest[];
  clearRequests(): void;
  addFault(fault: unknown): void;
  clearFaults(): void;
}

/** The `/_control` routes of every stand-in. Any other path under it goes to `fallback`. */
export function controlRoutes(server: Controlled, fallback: (request: Request) => Response | Promise<Response>): Hono {
  const app = new Hono();
  app.get('/_control/requests', (c) => c.json(server.requests()));
  app.delete('/_control/requests', (c) => {
    server.clearRequests();
    return c.body(null, 204);
  });
  app.post('/_control/faults', async (c) => {
    try {
      server.addFault(JSON.parse(await c.req.text()));
      return c.body(null, 204);
    } catch (error) {
      if (error instanceof SyntaxError) return c.json({ error: `The body is not JSON: ${error.message}` }, 400);
      if (error instanceof InvalidFaultError) return c.json({ error: error.message }, 400);
      throw error;
    }
  });
  app.delete('/_control/faults', (c) => {
    server.clearFaults();
    return c.body(null, 204);
  });
  app.all('*', (c) => fallback(c.req.raw));
  return app;
}
