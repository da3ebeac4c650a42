// The sign-in cookie, and the identity headers that App Service makes of it.
import { createHash, createHmac } from 'node:crypto';
import { parse } from 'hono/utils/cookie';

export interface LocalUser {
  email: string;
  /** Entra app roles, such as `Dialer.Operator`. */
  roles: string[];
  name?: string;
  /** The Entra object id. By default it is derived from the address, so it is the same at every sign-in. */
  oid?: string;
}

const cookieName = 'AppServiceAuthSession';
const cookieAttributes = 'Path=/; HttpOnly; SameSite=Lax';

export const signedOutCookie = `${cookieName}=; Max-Age=0; ${cookieAttributes}`;

function sign(payload: string, secret: string): string {
  return createHmac('sha256', secret).update(payload).digest('base64url');
}

function objectIdOf(email: string): string {
  const hex = createHash('sha256').update(email.toLowerCase()).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

/** The cookie holds the whole session, so every host with the same secret accepts it. */
export function sessionCookie(user: LocalUser, secret: string): string {
  const payload = Buffer.from(JSON.stringify(user)).toString('base64url');
  return `${cookieName}=${payload}.${sign(payload, secret)}; ${cookieAttributes}`;
}

export function identityHeaders(cookieHeader: string | undefined, secret: string): Record<string, string> | undefined {
  if (!cookieHeader) return undefined;
  const [payload, signature] = parse(cookieHeader, cookieName)[cookieName]?.split('.') ?? [];
  if (!payload || signature !== sign(payload, secret)) return undefined;

  const user = JSON.parse(Buffer.from(payload, 'base64url').toString()) as LocalUser;
  const { email, roles, name = email, oid = objectIdOf(email) } = user;
  const principal = {
    auth_typ: 'aad',
    name_typ: 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress',
    // App Service is believed to name this type and yet send the roles as `roles`.
    role_typ: 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role',
    claims: [
      { typ: 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress', val: email },
      { typ: 'http://schemas.microsoft.com/identity/claims/objectidentifier', val: oid },
      { typ: 'preferred_username', val: email },
      { typ: 'name', val: name },
      ...roles.map((role) => ({ typ: 'roles', val: role })),
    ],
  };
  return {
    'x-ms-client-principal': Buffer.from(JSON.stringify(principal)).toString('base64'),
    'x-ms-client-principal-id': oid,
    'x-ms-client-principal-name': email.replaceAll(/[^ -~]+/g, (text) =>
      encodeURIComponent(Buffer.from(text).toString()),
    ),
    'x-ms-client-principal-idp': 'aad',
  };
}
