// Calls the running app as Nextiva and as a signed-in user do.
import type { LocalUser } from './host/session.ts';

/** `fetch` with a session cookie. It takes paths of the app as well as whole URLs. */
export type SignedInFetch = ((url: string | URL, init?: RequestInit) => Promise<Response>) & {
  /** `name=value`, for a `Cookie` header or a browser. */
  cookie: string;
};

export interface AppClient {
  /**
   * Posts with the function key. `path` is a webhook's last segment (`PhoneNumbers`) or a path from the root.
   * Text, bytes and form fields are sent as they are, anything else as JSON.
   */
  webhook(path: string, body: unknown, headers?: Record<string, string>): Promise<Response>;
  signIn(user: LocalUser): Promise<SignedInFetch>;
}

export function createAppClient(appUrl: string, functionKey: string): AppClient {
  return {
    webhook(path, body, headers) {
      const isRaw = typeof body === 'string' || body instanceof Uint8Array || body instanceof URLSearchParams;
      return fetch(new URL(path, `${appUrl}/CambaySolutions/PhoneIntegration/`), {
        method: 'POST',
        headers: { 'x-functions-key': functionKey, ...(!isRaw && { 'content-type': 'application/json' }), ...headers },
        body: isRaw ? (body as RequestInit['body']) : JSON.stringify(body),
      });
    },
    async signIn(user) {
      const response = await fetch(`${appUrl}/.auth/login/local`, { method: 'POST', body: JSON.stringify(user) });
      const answer = await response.text();
      const cookie = response.headers.get('set-cookie')?.split(';')[0];
      if (!cookie) throw new Error(`Local sign-in answered ${response.status}: ${answer}`);
      const signedIn = (url: string | URL, init?: RequestInit): Promise<Response> => {
        const headers = new Headers(init?.headers);
        headers.set('cookie', [cookie, headers.get('cookie') ?? []].flat().join('; '));
        return fetch(new URL(url, appUrl), { ...init, headers });
      };
      return Object.assign(signedIn, { cookie });
    },
  };
}
