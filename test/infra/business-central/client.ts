import { afterAll } from 'vitest';
import { startBusinessCentral } from '../../../infra/local/stand-ins/business-central/index.ts';

type Options = Partial<Parameters<typeof startBusinessCentral>[0]>;
type Entity = Record<string, unknown> & { id: string; '@odata.etag': string };
type Body = Entity & { value: Entity[]; error?: { code: string; message: string }; '@odata.nextLink'?: string };

/** Starts the stand-in with a bare HTTP client for it. A path is relative to the company on the standard API. */
export async function connect(options: Options = {}) {
  const bc = await startBusinessCentral({ port: 0, samples: false, ...options });

  async function send(method: string, path: string, body?: object, headers: Record<string, string> = {}) {
    const isBytes = body instanceof Uint8Array;
    const response = await fetch(path.startsWith('http') ? path : `${bc.companyUrl}/${path}`, {
      method,
      headers: {
        Authorization: `Bearer ${bc.token}`,
        'Content-Type': isBytes ? 'application/octet-stream' : 'application/json',
        ...headers,
      },
      body: isBytes ? new Uint8Array(body) : body && JSON.stringify(body),
    });
    const text = await response.text();
    const json = (response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : {}) as Body;
    const outcome = `${response.status} ${json.error?.code ?? ''}`.trim();
    return { outcome, text, body: json, headers: response.headers };
  }

  async function pages(path: string, size = 20_000) {
    const found: Entity[][] = [];
    for (let next: string | undefined = path; next;) {
      const { body, text } = await send('GET', next, undefined, { Prefer: `odata.maxpagesize=${size}` });
      if (body.error) throw new Error(text);
      found.push(body.value);
      next = body['@odata.nextLink'];
    }
    return found;
  }

  return {
    bc,
    send,
    pages,
    get: (path: string, headers?: Record<string, string>) => send('GET', path, undefined, headers),
    post: (path: string, body: object) => send('POST', path, body),
    patch: (path: string, body: object, etag = '*') => send('PATCH', path, body, { 'If-Match': etag }),
    list: async (path: string) => (await pages(path)).flat(),
  };
}

/** One stand-in for a whole test file. */
export async function connectForFile(options?: Options) {
  const client = await connect(options);
  afterAll(() => client.bc.close());
  return client;
}
