// Converts between Node's HTTP messages and the worker's wire form.
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { serialize } from 'hono/utils/cookie';
import { readBody, type Reply } from './http-exchange.ts';
import { identityHeaders } from './session.ts';
import type { AppFunction } from './worker.ts';

interface WireCookie {
  name: string;
  value: string;
  sameSite: keyof typeof sameSiteNames;
  domain?: { value: string };
  path?: { value: string };
  expires?: { value: { seconds: number } };
  maxAge?: { value: number };
  secure?: { value: boolean };
  httpOnly?: { value: boolean };
}

interface WireResponse {
  http: { statusCode: string; headers: Record<string, string>; cookies: WireCookie[]; body?: { bytes?: Uint8Array } };
}

const sameSiteNames = { none: undefined, lax: 'Lax', strict: 'Strict', explicitNone: 'None' } as const;

function serializeCookie(cookie: WireCookie): string {
  return serialize(cookie.name, cookie.value, {
    domain: cookie.domain?.value,
    path: cookie.path?.value ?? '/',
    expires: cookie.expires && new Date(cookie.expires.value.seconds * 1000),
    maxAge: cookie.maxAge?.value,
    secure: cookie.secure?.value,
    httpOnly: cookie.httpOnly?.value,
    sameSite: sameSiteNames[cookie.sameSite],
  });
}

function forwardedHeaders(request: IncomingMessage, sessionSecret: string): Record<string, string> {
  const headers: Record<string, string> = {};
  for (const [name, value] of Object.entries(request.headers)) {
    if (!name.startsWith('x-ms-client-principal') && !name.startsWith('x-ms-token-')) headers[name] = String(value);
  }
  return Object.assign(headers, identityHeaders(request.headers.cookie, sessionSecret));
}

function joinedQuery({ searchParams }: URL): Record<string, string> {
  return Object.fromEntries([...new Set(searchParams.keys())].map((key) => [key, searchParams.getAll(key).join(',')]));
}

function toReply({ http }: WireResponse): Reply {
  const headers: OutgoingHttpHeaders = http.headers;
  if (http.cookies.length > 0) {
    headers['set-cookie'] = [http.headers['set-cookie'] ?? [], http.cookies.map(serializeCookie)].flat();
  }
  return { status: Number(http.statusCode), headers, body: http.body?.bytes };
}

export async function invokeHttpFunction(
  appFunction: AppFunction,
  { request, url, params }: { request: IncomingMessage; url: URL; params: Record<string, string> },
  sessionSecret: string,
): Promise<Reply> {
  const http = {
    method: request.method,
    url: url.href,
    headers: forwardedHeaders(request, sessionSecret),
    query: joinedQuery(url),
    params,
    body: { bytes: await readBody(request) },
  };
  // The worker has logged a failure; the caller learns nothing of it.
  return appFunction.invoke({ http }).then(
    (result) => (result ? toReply(result as WireResponse) : { status: 204 }),
    () => ({ status: 500 }),
  );
}
