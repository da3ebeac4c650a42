import { expect, test } from 'vitest';
import { readPrincipal, signInIsOn } from '../../shared/access/principal.ts';

const header = (claims: [string, string][], rest = {}) =>
  Buffer.from(JSON.stringify({ ...rest, claims: claims.map(([typ, val]) => ({ typ, val })) })).toString('base64');

test.each([
  ['oid', 'roles'],
  [
    'http://schemas.microsoft.com/identity/claims/objectidentifier',
    'http://schemas.microsoft.com/ws/2008/06/identity/claims/role',
  ],
  ['oid', 'named-by-role-typ'],
])('reads the claims %s and %s', (idClaim, roleClaim) => {
  const claims: [string, string][] = [
    [idClaim, 'id-1'],
    [roleClaim, 'Dialer.Debug'],
    [roleClaim, 'Operator'],
    ['name', 'Zoë'],
    ['email', 'chosen@example.org'],
    ['preferred_username', 'verified@example.com'],
  ];
  expect(readPrincipal(header(claims, { role_typ: 'named-by-role-typ' }))).toEqual({
    id: 'id-1',
    name: 'Zoë',
    email: 'verified@example.com',
    roles: ['Debug'],
  });
});

test.each(['', 'not base64', btoa('null'), btoa('{"claims":1}'), header([['roles', 'Dialer.Operator']])])(
  'the header %j names nobody',
  (encoded) => expect(readPrincipal(encoded)).toBeUndefined(),
);

test('only True, in any case, means that authentication is on', () => {
  const values = ['True', 'true', 'False', '1', undefined];
  expect(values.map((value) => signInIsOn({ WEBSITE_AUTH_ENABLED: value }))).toEqual([true, true, false, false, false]);
});
