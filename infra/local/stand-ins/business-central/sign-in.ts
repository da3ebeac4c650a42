import { randomBytes } from 'node:crypto';
import { TENANT } from './tenant.ts';

const SCOPE = 'https://api.businesscentral.dynamics.com/.default';

interface SignIn {
  /** A token for scripts. It never expires. */
  token: string;
  issue(tenant: string, request: Request): Promise<Response>;
  accepts(authorization: string | null): boolean;
  expireTokens(): void;
  setTokenLifetime(seconds: number): void;
}

/** Entra's token endpoint for the client-credentials grant, and the API's check of its tokens. */
export function createSignIn(now: () => number): SignIn {
  const newToken = (): string => randomBytes(24).toString('base64url');
  const scriptToken = newToken();
  const expiries = new Map<string, number>();
  let lifetimeSeconds = 3599;

  return {
    token: scriptToken,
    async issue(tenant, request) {
      const isForm = request.headers.get('content-type')?.startsWith('application/x-www-form-urlencoded');
      const refusal = refuse(tenant, new URLSearchParams(isForm ? await request.text() : ''));
      if (refusal) return refusal;
      for (const [old, expiry] of expiries) if (expiry <= now()) expiries.delete(old);
      const token = newToken();
      expiries.set(token, now() + lifetimeSeconds * 1000);
      const lifetimes = { expires_in: lifetimeSeconds, ext_expires_in: lifetimeSeconds };
      return Response.json({ token_type: 'Bearer', ...lifetimes, access_token: token });
    },
    accepts(authorization) {
      const token = /^Bearer (\S+)$/i.exec(authorization ?? '')?.[1] ?? '';
      return token === scriptToken || (expiries.get(token) ?? -Infinity) > now();
    },
    expireTokens: () => expiries.clear(),
    setTokenLifetime(seconds) {
      lifetimeSeconds = seconds;
    },
  };
}

function refuse(tenant: string, form: URLSearchParams): Response | undefined {
  if (tenant.toLowerCase() !== TENANT.id) return oauthError(400, 'invalid_request', 90002, 'Tenant not found.');
  const missing = ['grant_type', 'client_id', 'scope'].find((name) => !form.has(name));
  if (missing) return oauthError(400, 'invalid_request', 900144, `The form must contain '${missing}'.`);
  if (form.get('grant_type') !== 'client_credentials') {
    return oauthError(400, 'unsupported_grant_type', 70003, 'The grant type is not supported.');
  }
  if (form.get('client_id') !== TENANT.clientId) {
    return oauthError(400, 'unauthorized_client', 700016, 'The application was not found in the directory.');
  }
  if (form.get('client_secret') !== TENANT.clientSecret) {
    return oauthError(401, 'invalid_client', 7000215, 'Invalid client secret provided.');
  }
  if (form.get('scope') !== SCOPE) return oauthError(400, 'invalid_scope', 70011, 'The scope is not valid.');
  return undefined;
}

function oauthError(status: number, error: string, code: number, text: string): Response {
  return Response.json({ error, error_description: `AADSTS${code}: ${text}`, error_codes: [code] }, { status });
}

/** The token endpoint's body for an injected status. */
export function signInFault(status: number): Response {
  const error = status === 400 || status === 401 ? 'invalid_client' : 'temporarily_unavailable';
  return Response.json({ error, error_description: 'The token request was refused.' }, { status });
}
