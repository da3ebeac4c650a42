// Who App Service authentication says is calling.
import { z } from 'zod';
import { type Role, rolesIn } from './roles.ts';

export interface Principal {
  /** The Entra object id. */
  id: string;
  /** An application has neither a name nor an email. */
  name: string | undefined;
  email: string | undefined;
  roles: Role[];
}

const header = z.object({
  role_typ: z.string().nullish(),
  claims: z.array(z.object({ typ: z.string(), val: z.string() })),
});

// Whether claim names arrive short or mapped to URIs depends on the token store, so both are read.
const OBJECT_ID = ['oid', 'http://schemas.microsoft.com/identity/claims/objectidentifier'];
const ROLE = ['roles', 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role'];
// The sign-in name comes first: Entra holds it to a verified domain, which is not so for the `email` claim.
const EMAIL = [
  'preferred_username',
  'upn',
  'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/upn',
  'email',
  'http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress',
];

/** With authentication off, anyone could send the identity headers. */
export const signInIsOn = (settings: { WEBSITE_AUTH_ENABLED?: string | undefined }): boolean =>
  settings.WEBSITE_AUTH_ENABLED?.toLowerCase() === 'true';

function decode(encoded: string): unknown {
  try {
    return JSON.parse(Buffer.from(encoded, 'base64').toString());
  } catch {
    return undefined;
  }
}

/** Reads `x-ms-client-principal`. `undefined` when it is malformed or holds no object id. */
export function readPrincipal(encoded: string): Principal | undefined {
  const parsed = header.safeParse(decode(encoded)).data;
  if (!parsed) return undefined;
  const values = (types: readonly string[]): string[] =>
    types.flatMap((type) => parsed.claims.flatMap(({ typ, val }) => (typ === type && val ? val : [])));
  const [id] = values(OBJECT_ID);
  if (id === undefined) return undefined;
  return {
    id,
    name: values(['name'])[0],
    email: values(EMAIL).find((value) => value.includes('@')),
    roles: rolesIn(values(parsed.role_typ ? [...ROLE, parsed.role_typ] : ROLE)),
  };
}
