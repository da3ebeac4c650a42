import { expect, test } from 'vitest';
import { byEmail, byExtension, byExtensionThenEmail, identityOf } from '../../shared/access/handler-strategies.ts';

const users = [
  { id: 'a', email: 'A@example.com', extension: '101' },
  { id: 'b', email: 'b@example.com', extension: '200' },
  { id: 'c', email: 'shared@example.com', extension: '200' },
  { id: 'd', email: 'shared@example.com' },
].map((user) => ({ ...user, active: true, roles: [], allowedSources: null, allowedHandlers: null }));

test.each([
  [{ email: ' a@EXAMPLE.com' }, ['a', undefined, 'a']],
  [{ email: 'b@example.com', extension: '101' }, ['b', 'a', 'a']],
  [{ email: 'b@example.com', extension: '200' }, ['b', undefined, 'b']],
  [{ email: 'shared@example.com' }, [undefined, undefined, undefined]],
  [{ email: '', extension: '' }, [undefined, undefined, undefined]],
])('%j by email, by extension and by both is %j', async (handler, expected) => {
  const identity = identityOf({ id: 'h', ...handler });
  const matches = await Promise.all(
    [byEmail, byExtension, byExtensionThenEmail].map(async (strategy) => strategy(identity, users)),
  );
  expect(matches.map((match) => (match.found ? match.userId : undefined))).toEqual(expected);
});

test.each([
  ['  Sample   Agent ', 'Sample Agent'],
  ['Sample Agent (Support) [EU]', 'Sample Agent'],
  ['Sample Agent - ext. 101', 'Sample Agent'],
  ['Sample Agent x101', 'Sample Agent'],
  ['()', undefined],
])('the display name %j is cleaned to %j', (rawName, name) => {
  expect(identityOf({ id: 'h', name: rawName })).toMatchObject({ name, rawName });
});
