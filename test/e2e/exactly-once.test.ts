import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import type { AppHost } from '../../infra/local/environment.ts';
import { BC_MODES, type Calls, callsOf, newNumber, type PopAnswer, QUICK } from '../support/calls.ts';
import { startEnvironment, type TestEnvironment } from '../support/environment.ts';
import { eventually } from '../support/eventually.ts';
import { startStorageProxy } from '../support/storage-proxy.ts';

const spellings = (e164: string) => [
  e164,
  e164.slice(1),
  e164.slice(2),
  e164.replace(/^\+1(...)(...)/, '($1) $2-'),
  `tel:${e164}`,
];

describe.each(BC_MODES)('one customer for one new number on the $mode', ({ BC_COMPANION }) => {
  const creation = { method: 'POST', pathIncludes: BC_COMPANION === 'true' ? '/customerRequests' : '/customers' };
  let env: TestEnvironment;
  let calls: Calls;
  let proxy: Awaited<ReturnType<typeof startStorageProxy>>;
  let pair: AppHost[];
  beforeAll(async () => {
    env = await startEnvironment({ settings: { ...QUICK, BC_COMPANION } });
    calls = await callsOf(env);
    proxy = await startStorageProxy(env.storageConnectionString);
    const settings = { AzureWebJobsStorage: proxy.connectionString };
    pair = await Promise.all([0, 1].map(() => env.startHost({ settings, queues: false })));
  });
  afterEach(() => {
    env.businessCentral.clearFaults();
    env.businessCentral.clearRequests();
    proxy.setFaults();
  });
  afterAll(async () => {
    await env.stop();
    proxy.close();
  });

  const creations = () =>
    env.businessCentral
      .requests()
      .filter(({ method, path }) => method === 'POST' && path.includes(creation.pathIncludes));
  const storm = (number: string, hosts = pair) =>
    Promise.all(
      Array.from({ length: 200 }, (_, n) => calls.ring(spellings(number)[n % 5]!, undefined, hosts[n % hosts.length])),
    );

  /** Every answer is the card, or a page of ours that comes to lead to it. */
  async function expectAllLeadToOne(number: string, answers: PopAnswer[]) {
    await eventually(() => calls.holdersOf(number).length > 0);
    for (const url of new Set(answers.map(({ customerurl }) => customerurl))) {
      await eventually(async () => {
        const card = url.startsWith(env.appUrl)
          ? (await calls.user(url, { redirect: 'manual' })).headers.get('location')
          : url;
        expect(card).toContain(calls.holdersOf(number)[0]!.number);
      });
    }
    expect(calls.holdersOf(number)).toHaveLength(1);
  }

  test('200 simultaneous rings in mixed spellings, across two processes', async () => {
    const number = newNumber();
    const answers = await storm(number);
    await expectAllLeadToOne(number, answers);
    expect(answers.filter(({ match }) => match === 'created').length).toBeGreaterThan(0);
    expect(new Set(answers.map(({ customernum }) => customernum)).size).toBe(1);
  });

  test("when BC's answer is lost", async () => {
    const number = newNumber();
    env.businessCentral.addFault({ ...creation, dropResponse: true, times: 1 });
    await expectAllLeadToOne(number, await storm(number));
  });

  test('when BC carries the request out after we gave up waiting', async () => {
    const number = newNumber();
    const hasty = await env.startHost({ settings: { REQUEST_TIMEOUT_SECONDS: '2' }, queues: false });
    env.businessCentral.addFault({ ...creation, delayMs: 5000, times: 1 });
    const first = await calls.ring(number, undefined, hasty);
    await expectAllLeadToOne(number, [first, ...(await storm(number))]);
    await eventually(() => creations().every(({ status }) => status === 201));
    expect(calls.holdersOf(number)).toHaveLength(1);
    if (BC_COMPANION === 'false') expect(creations()).toHaveLength(1);
    await hasty.stop();
  });

  test('when storage reports a failure for writes that succeeded', async () => {
    const number = newNumber();
    let writes = 0;
    proxy.setFaults(({ method }) => (method !== 'GET' && writes++ % 2 === 0 ? 'lose-answer' : undefined));
    await expectAllLeadToOne(number, await storm(number));
    expect(writes).toBeGreaterThan(4);
  });

  test.each([
    ['while it looks in BC', { method: 'GET', pathIncludes: '/contacts' }],
    ['while BC creates', creation],
  ])("when the claim's holder dies %s, with no further ring", async (_when, request) => {
    const number = newNumber();
    const doomed = await env.startHost({ settings: { POP_DEADLINE_MS: '60000' }, queues: false });
    env.businessCentral.addFault({ ...request, delayMs: 3000, times: 1 });
    const ringing = doomed.webhook('PhoneNumbers', { phonenumber: number }).catch(() => 'died');
    await eventually(
      () =>
        env.businessCentral
          .requests()
          .some(({ method, path }) => method === request.method && path.includes(request.pathIncludes)),
      { intervalMs: 10 },
    );
    await doomed.kill();
    expect(await ringing).toBe('died');
    await env.runTimer('syncArtifacts');
    await eventually(() => calls.holdersOf(number).length > 0);
    await expectAllLeadToOne(number, await storm(number));
  });

  test.each([
    ['down', { status: 503 }],
    ['refusing to create', { ...creation, status: 403 }],
    ['slow', { delayMs: 8000, times: 3 }],
  ])('with BC %s, known callers get their card and new ones a page that leads to it later', async (_state, fault) => {
    const known = await calls.customer();
    const host = await env.startHost({ settings: { POP_DEADLINE_MS: '4000' }, queues: false });
    const number = newNumber();
    env.businessCentral.addFault(fault);
    expect(await calls.ring(known.phoneNumber, undefined, host)).toMatchObject({
      match: 'matched',
      customernum: known.number,
    });
    const pending = await calls.ring(number, undefined, host);
    expect(pending).toMatchObject({ match: 'pending', customernum: '' });
    env.businessCentral.clearFaults();
    await expectAllLeadToOne(number, [pending]);
    await host.stop();
  });

  test('a flood of new callers stops at the hourly limit, across processes', async () => {
    const fresh = await startEnvironment({
      settings: { ...QUICK, BC_COMPANION, MAX_NEW_CUSTOMERS_PER_HOUR: '3' },
      hosts: 2,
    });
    const hour = new Date().getUTCHours();
    const answers = await Promise.all(
      Array.from({ length: 8 }, (_, n) => calls.ring(newNumber(), undefined, fresh.hosts[n % 2])),
    );
    const created = fresh.businessCentral.customers().length;
    await fresh.stop();
    // The count starts again on the hour.
    expect(hour === new Date().getUTCHours() ? [3] : [3, 4, 5, 6]).toContain(created);
    expect(answers.filter(({ reason }) => reason === 'hourly-limit')).toHaveLength(8 - created);
  });
});
