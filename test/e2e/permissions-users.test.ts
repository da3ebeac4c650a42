import { afterAll, beforeAll, expect, test } from 'vitest';
import type { SignedInFetch } from '../../infra/local/app-client.ts';
import { startEnvironment, type TestEnvironment } from '../support/environment.ts';
import { consoleKit, type ConsoleKit, type Logged, signInAs, statusAt, textAt } from './console-support.ts';

let environment: TestEnvironment;
let kit: ConsoleKit;
let operator: SignedInFetch;

const UNRESTRICTED = { sources: 'all', handlers: 'all' };
const callBy = (...names: string[]) =>
  kit.call({ from: '+14155550101', agents: names.map((name) => `${name}@example.com`) });
const agent = (name: string) => signInAs(environment, name, 'HandledCalls');
const opens = async (user: SignedInFetch, { pageUrl }: Logged) => (await statusAt(user, pageUrl)) === 200;
const relink = ({ handlers }: Logged, user: string, by = operator) =>
  kit.post(by, `/handlers/${encodeURIComponent(handlers[0]!.id)}`, { user });

beforeAll(async () => {
  environment = await startEnvironment({
    settings: { HANDLER_MATCH: 'extension-then-email' },
    prepare({ businessCentral, nextiva }) {
      businessCentral.addCustomer({ phoneNumber: '415 555 0101' });
      nextiva.addUser({ username: 'desk-seven@example.com', extension: '107' });
    },
  });
  kit = consoleKit(environment);
  operator = await signInAs(environment, 'operator', 'Operator', 'HandledCalls');
});
afterAll(() => environment.stop());

test('a first sign-in opens earlier calls, to everyone who handled a part', async () => {
  const transferred = await callBy('first', 'second');
  expect(await opens(await agent('first'), transferred)).toBe(true);
  expect(await opens(await agent('second'), transferred)).toBe(true);
  expect(await opens(await agent('third'), transferred)).toBe(false);
});

test('two users with one email leave the handler unlinked, until a later call finds only one active', async () => {
  const twin = (oid: string) => environment.signIn({ oid, email: 'Twin@example.com', roles: ['Dialer.HandledCalls'] });
  const [one, other] = [await twin('twin-1'), await twin('twin-2')];
  for (const user of [one, other]) await textAt(user, '/calls');
  const earlier = await callBy('twin');
  expect([await opens(one, earlier), await opens(other, earlier)]).toEqual([false, false]);

  await kit.post(operator, '/users/twin-2', UNRESTRICTED);
  expect(await textAt(other, '/calls')).toContain('deactivated');
  await callBy('twin');
  expect(await opens(one, earlier)).toBe(true);
});

test('a link stays when the email passes to someone else, and moves when an operator moves it', async () => {
  const call = await callBy('leaver');
  const leaver = await agent('leaver');
  expect(await opens(leaver, call)).toBe(true);
  const heir = await environment.signIn({ oid: 'heir', email: 'leaver@example.com', roles: ['Dialer.HandledCalls'] });
  expect(await opens(heir, call)).toBe(false);

  expect((await relink(call, 'heir')).status).toBe(303);
  expect([await opens(leaver, call), await opens(heir, call)]).toEqual([false, true]);
});

test('a handler that an operator unlinked stays so, until matching is handed back', async () => {
  const call = await callBy('paused');
  const user = await agent('paused');
  await relink(call, 'nobody');
  await callBy('paused');
  expect(await opens(user, call)).toBe(false);
  await relink(call, 'automatic');
  expect(await opens(user, call)).toBe(true);
});

test('setting an extension links the handler who has it', async () => {
  const call = await callBy('desk-seven');
  const user = await agent('newcomer');
  expect(await opens(user, call)).toBe(false);
  await kit.post(operator, '/users/newcomer', { ...UNRESTRICTED, active: 'on', extension: '107' });
  expect(await opens(user, call)).toBe(true);
});

test('nobody may change their own link, extension or restrictions', async () => {
  const [own, others] = [await callBy('operator'), await callBy('somebody')];
  const attempts = [
    await relink(others, 'operator'),
    await relink(own, 'nobody'),
    await kit.post(operator, '/users/operator', { ...UNRESTRICTED, active: 'on', extension: '101' }),
  ];
  expect(attempts.map(({ status }) => status)).toEqual([403, 403, 403]);
  expect(await textAt(operator, others.pageUrl)).not.toContain('<audio');
  expect(await textAt(operator, '/audit?kind=refused&userId=operator')).toContain('Nobody may change their own');
});
