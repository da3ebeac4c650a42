import { STATUS_CODES } from 'node:http';
import { HTTPException } from 'hono/http-exception';

/** Nextiva's usual error body. It publishes no list of codes, so these are made up. */
export function errorResponse(status: number, message = STATUS_CODES[status] ?? 'Error'): Response {
  return Response.json({ code: `error_${status}`, message }, { status });
}

/** Thrown by a route to answer with an error. */
export function refusal(status: 400 | 401 | 404, message: string): HTTPException {
  return new HTTPException(status, { res: errorResponse(status, message), message });
}
