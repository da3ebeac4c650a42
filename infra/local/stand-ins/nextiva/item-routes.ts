// The routes that read one workitem or one recording.

import { Hono } from 'hono';
import { combinedJson, messagesIn, recordingJson } from './call-json.ts';
import { refusal } from './errors.ts';
import { rangeOf, wholeNumber } from './ranges.ts';
import type { Tenant } from './tenant.ts';
import { workitemAnswer } from './workitem-json.ts';

/** Routes that need a token already checked. */
export function itemRoutes({ store, links, behaviour }: Tenant): Hono {
  const app = new Hono().basePath('/analytics/api/types');
  app.get('/workitems/:id', (c) => {
    const inRange = rangeOf(new URL(c.req.url).searchParams);
    const item = store.workitems.get(c.req.param('id'));
    if (item && inRange(item.createdAt))
      return c.body(workitemAnswer(item, links), 200, { 'content-type': 'application/json' });
    if (behaviour.unknownWorkitem === 'empty') return c.body('');
    throw refusal(404, 'No such workitem in this range');
  });
  app.get('/recording/:id', (c) => {
    const recording = store.recordings.get(c.req.param('id'));
    if (!recording) throw refusal(404, 'No such recording');
    return c.json(recordingJson(recording, links));
  });
  app.get('/:id/transcripts', (c) => {
    const item = store.workitems.get(c.req.param('id'));
    if (!item) throw refusal(404, 'No such workitem');
    return c.json(item.kind === 'call' ? messagesIn(item, 'bareArray') : []);
  });
  app.get('/conversation/:conversationId/workitems/:id/transcriptions-and-recordings', (c) => {
    const createdAt = wholeNumber(new URL(c.req.url).searchParams, 'createdAt');
    const item = store.workitems.get(c.req.param('id'));
    if (item?.conversationId !== c.req.param('conversationId'))
      throw refusal(404, 'No such workitem in this conversation');
    const objects = item.kind === 'call' && item.createdAt === createdAt ? [combinedJson(item, links)] : [];
    return c.json({ count: objects.length, total: objects.length, objects });
  });
  return app;
}
