import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Hono } from 'hono';
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { openDataFile, serveStandIn, type StandInServer } from '../../infra/local/stand-ins/kit/index.ts';
import { createRequestLog } from '../../infra/local/stand-ins/kit/request-log.ts';

describe('a stand-in server', () => {
  let server: StandInServer;
  let written: string[];
  const post = (path: string, body: string, signal?: AbortSignal) =>
    fetch(server.url + path, { method: 'POST', body, signal });
  const status = async (path: string) => (await fetch(server.url + path)).status;

  beforeEach(async () => {
    written = [];
    const app = new Hono();
    app.get('/text', (c) => c.text('0123456789'));
    app.post('/notes', async (c) => c.json(written.push(await c.req.text()), 201));
    app.post('/_control/echo', async (c) => c.text(await c.req.text()));
    server = await serveStandIn({ app, port: 0, settings: (url) => ({ URL: url }) });
  });
  afterEach(() => server.close());

  it('lists requests with their query, leaving out those to /_control', async () => {
    await status('/text?a=1');
    expect(await (await post('/_control/echo', 'own route')).text()).toBe('own route');
    expect(await (await fetch(`${server.url}/_control/requests`)).json()).toEqual([
      { method: 'GET', path: '/text?a=1', status: 200 },
    ]);
    await fetch(`${server.url}/_control/requests`, { method: 'DELETE' });
    expect(server.requests()).toEqual([]);
  });

  it('answers an injected status as often as asked, without doing the work', async () => {
    const fault = { method: 'post', pathIncludes: 'notes', times: 1, status: 429, retryAfterSeconds: 7 };
    await post('/_control/faults', JSON.stringify(fault));
    expect(await status('/text')).toBe(200);
    const refused = await post('/notes', 'first');
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '7']);
    await post('/notes', 'second');
    expect(written).toEqual(['second']);
  });

  it('keeps a fault without times until it is cleared', async () => {
    server.addFault({ status: 503 });
    expect([await status('/text'), await status('/text')]).toEqual([503, 503]);
    await fetch(`${server.url}/_control/faults`, { method: 'DELETE' });
    expect(await status('/text')).toBe(200);
  });

  it.each([
    ['{', 'not JSON'],
    ['{}', 'exactly one of'],
    ['{"status":500,"delayMs":1}', 'exactly one of'],
    ['{"status":99}', 'status'],
    ['{"status":500,"path":"x"}', 'path'],
    ['{"delayMs":3600001}', 'delayMs'],
    ['{"delayMs":1,"retryAfterSeconds":1}', 'needs a status'],
  ])('refuses the fault %s', async (body, cause) => {
    const response = await post('/_control/faults', body);
    expect(response.status).toBe(400);
    expect(await response.text()).toContain(cause);
  });

  it('holds at most 1,000 faults', () => {
    for (let i = 0; i < 1000; i++) server.addFault({ status: 500 });
    expect(() => server.addFault({ status: 500 })).toThrow('At most 1000');
  });

  it('does the work before dropping an answer', async () => {
    server.addFault({ dropResponse: true });
    await expect(post('/notes', 'kept')).rejects.toThrow('fetch failed');
    expect(written).toEqual(['kept']);
    expect(server.requests()[0]?.status).toBe(201);
  });

  it('cuts a body short of its announced length', async () => {
    server.addFault({ cutAfterBytes: 4 });
    const response = await fetch(`${server.url}/text`);
    expect(response.headers.get('content-length')).toBe('10');
    await expect(response.text()).rejects.toThrow('terminated');
  });

  it('finishes delayed work after the client has gone', async () => {
    server.addFault({ delayMs: 300 });
    const client = new AbortController();
    const sent = post('/notes', 'late', client.signal).catch(() => 'gone');
    await expect.poll(() => server.requests().length, { interval: 5 }).toBe(1);
    client.abort();
    await sent;
    await expect.poll(() => written, { timeout: 5000 }).toEqual(['late']);
  });

  it('works first and answers late with delayAfterMs, and closes without waiting', async () => {
    server.addFault({ delayAfterMs: 600_000 });
    const sent = post('/notes', 'early').catch(() => 'no answer');
    await expect.poll(() => written).toEqual(['early']);
    await server.close();
    expect(await sent).toBe('no answer');
  });

  it('strikes the same requests for the same seed', async () => {
    const play = async (seed: number) => {
      server.clearFaults();
      server.addFault({ status: 500, probability: 0.5, seed });
      const statuses = [];
      for (let i = 0; i < 16; i++) statuses.push(await status('/text'));
      return statuses;
    };
    const first = await play(3);
    expect(new Set(first)).toEqual(new Set([200, 500]));
    expect(await play(3)).toEqual(first);
    expect(await play(4)).not.toEqual(first);
  });
});

it('keeps only the latest requests', () => {
  const log = createRequestLog(2);
  for (const path of ['/1', '/2', '/3', '/4', '/5']) log.open('GET', path);
  expect(log.list().map(({ path }) => path)).toEqual(['/4', '/5']);
});

it('loads saved data, and names a damaged file instead of overwriting it', async () => {
  const directory = await mkdtemp(join(tmpdir(), 'stand-in-kit-'));
  onTestFinished(() => rm(directory, { recursive: true }));
  const open = () => openDataFile(directory, 'data.json', z.array(z.number()));
  const file = await open();
  expect(file.saved).toBeUndefined();
  await Promise.all([file.save([1]), file.save([1, 2])]);
  expect((await open()).saved).toEqual([1, 2]);
  await writeFile(join(directory, 'data.json'), '["a"]');
  await expect(open()).rejects.toThrow('data.json');
});
