// A stand-in for the FAQ system: the whole list as one JSON array, behind Basic sign-in or a fixed header.
import { Hono } from 'hono';
import { z } from 'zod';
import { openDataFile, serveStandIn, type StandInServer } from '../kit/index.ts';
import type { StandInOptions } from '../stand-in.ts';
import { sampleFeed } from './sample-feed.ts';

const PATH = '/ExternalAPI/api/1.0/standardFormat';
const USER = 'sample-user';
const PASSWORD = 'stand-in:pässword';
const KEY_HEADER = ['X-Api-Key', 'stand-in-key'] as const;

export interface FaqStandIn extends StandInServer {
  /** Replaces the list. Text is served as it is, so that it can be damaged on purpose. */
  setFeed(feed: unknown): void;
  /** The header that the stand-in takes in place of a user name and password. */
  authHeader: string;
}

/** It starts with the sample list even without `samples`, since an empty feed is a fault. */
export async function startFaq(options: StandInOptions): Promise<FaqStandIn> {
  const file = await openDataFile(
    options.dataDirectory,
    'faq.json',
    z.object({ format: z.literal(1), body: z.string() }),
  );
  let body = file.saved?.body ?? JSON.stringify(sampleFeed);
  const basic = `Basic ${Buffer.from(`${USER}:${PASSWORD}`).toString('base64')}`;
  const json = { 'Content-Type': 'application/json; charset=utf-8' };

  const app = new Hono();
  app.get(PATH, (c) => {
    if (c.req.header('authorization') !== basic && c.req.header(KEY_HEADER[0]) !== KEY_HEADER[1]) {
      return c.text('Unauthorized', 401, { 'WWW-Authenticate': 'Basic realm="FAQ"' });
    }
    return c.body(c.req.query('lang') === 'en' ? body : '[]', 200, json);
  });
  app.get('/_control/feed', (c) => c.body(body, 200, json));
  app.put('/_control/feed', async (c) => {
    body = await c.req.text();
    return c.body(null, 204);
  });

  const server = await serveStandIn({
    app,
    port: options.port,
    settings: (url) => ({ FAQ_URL: `${url}${PATH}?lang=en`, FAQ_USER: USER, FAQ_PASSWORD: PASSWORD }),
    onClose: () => file.save({ format: 1, body }),
  });
  return {
    ...server,
    authHeader: KEY_HEADER.join(': '),
    setFeed(feed) {
      body = typeof feed === 'string' ? feed : JSON.stringify(feed);
    },
  };
}
