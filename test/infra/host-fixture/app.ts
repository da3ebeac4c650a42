// A small app that shows what the local host hands to functions.
import { app, type HttpRequest, type InvocationContext } from '@azure/functions';
import style from './sample.css';
import script from './sample.client.js';

async function echo(request: HttpRequest, context: InvocationContext) {
  return {
    jsonBody: {
      name: context.functionName,
      params: request.params,
      query: Object.fromEntries(request.query),
      headers: Object.fromEntries(request.headers),
      body: Buffer.from(await request.arrayBuffer()).toString('hex'),
      user: request.user,
    },
  };
}

// Registered against name order, which is the order that counts.
app.http('b_last', { route: 'order/{*rest}', handler: echo });
app.http('bz', { route: 'order/exact', handler: echo });
app.http('Ba', { route: 'order/{id}', methods: ['GET'], handler: echo });
app.http('echo', { route: 'echo/{id:int?}', handler: echo });
app.http('keyed', { authLevel: 'function', handler: echo });
app.http('mastered', { authLevel: 'admin', handler: echo });
app.http('reserved', { route: 'administration', handler: echo });
app.http('rival', { route: '/Keyed/', handler: echo });
app.get('throws', () => Promise.reject(new Error('private detail')));
app.get('settings', () => ({ jsonBody: process.env }));
app.get('texts', () => ({ jsonBody: { style, script } }));
app.get('lazy', async () => ({ body: (await import('./lazy.ts')).lazyText }));
app.get('bytes', () => ({
  status: 206,
  body: Uint8Array.of(0, 255, 128),
  cookies: [{ name: 'flavour', value: 'plain', httpOnly: true, sameSite: 'Strict' }],
}));

const gates = new Map<string, () => void>();
const gate = (name: string) => new Promise<void>((resolve) => gates.set(name, resolve));
app.post('open', async (request) => {
  const open = gates.get(await request.text());
  open?.();
  return { status: open ? 200 : 404 };
});

const report = (event: string, fields = {}) => console.log(JSON.stringify({ event, ...fields }));

app.timer('fast', { schedule: '%FAST_SCHEDULE%', handler: () => report('fast') });
app.timer('slow', {
  schedule: '%FAST_SCHEDULE%',
  async handler() {
    report('slow');
    await gate('slow');
  },
});
app.timer('yearly', {
  schedule: '0 0 0 29 Feb *',
  handler: (timer, context) => context.log(JSON.stringify({ event: 'yearly', timer })),
});
app.timer('failing', { schedule: '0 0 29 2 *', handler: () => Promise.reject(new Error('out of order')) });
app.timer('unset', { schedule: '%NO_SUCH_SETTING%', handler() {} });
app.timer('garbled', { schedule: 'every minute', handler() {} });

app.storageQueue('worker', {
  queueName: '%WORK_QUEUE%',
  connection: 'AzureWebJobsStorage',
  async handler(message: { fail?: boolean; hold?: string }, context) {
    report('message', { message, dequeueCount: context.triggerMetadata?.dequeueCount });
    if (message.fail) throw new Error('refused');
    if (message.hold) await gate(message.hold);
  },
});
