import { QueueClient } from '@azure/storage-queue';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BC_MODES, type Calls, callsOf, newNumber, QUICK, urlsOf } from '../support/calls.ts';
import { startEnvironment, type TestEnvironment } from '../support/environment.ts';
import { eventually } from '../support/eventually.ts';

describe.each(BC_MODES)('nothing is lost on the $mode', ({ BC_COMPANION }) => {
  let env: TestEnvironment;
  let calls: Calls;
  beforeAll(async () => {
    const settings = {
      ...QUICK,
      BC_COMPANION,
      MAX_PHONE_LOGS_PER_RUN: '3',
      MAX_EMAIL_LOGS_PER_RUN: '1',
      LEASE_SECONDS: '4',
      BACKFILL_ENABLED: 'true',
    };
    env = await startEnvironment({ settings, queues: false });
    calls = await callsOf(env);
  });
  afterAll(() => env.stop());

  test('with every message lost or poisoned, the timer queues the logs up to its caps, others each run', async () => {
    const { phoneNumber, email } = await calls.customer({ email: 'capped@example.com' });
    const ids = Array.from({ length: 5 }, () => env.nextiva.addCall({ from: phoneNumber }));
    const emails = [0, 1].map(() => env.nextiva.addEmail({ from: email }));
    for (const id of ids) await calls.hangUp(id, phoneNumber);
    for (const id of emails) await calls.endEmail(id, email);
    const queue = new QueueClient(env.storageConnectionString, 'sync-artifacts');
    const poison = new QueueClient(env.storageConnectionString, 'sync-artifacts-poison');
    await poison.create();
    await poison.sendMessage((await queue.peekMessages()).peekedMessageItems[0]!.messageText);
    await queue.clearMessages();
    await env.runTimer('syncArtifacts');
    expect((await queue.getProperties()).approximateMessagesCount).toBe(4);
    await env.runTimer('syncArtifacts');
    for (const junk of ['not base64 {', btoa('{"v":1,"id":"x"}')]) await queue.sendMessage(junk);
    await env.startHost({ queues: true });
    for (const id of ids) await calls.reaches(id, 'linked linked linked');
    for (const id of emails) await calls.reaches(id, 'linked linked');
    await eventually(() => env.events('queue.unreadable').length > 0);
    await eventually(() => expect(env.events('queue.poisoned')).toMatchObject([{ sessionid: ids[0] }]));
  });

  test.each([
    ['Nextiva is down', 'nextiva', { status: 503 }, 'waiting waiting waiting'],
    ['Nextiva refuses our credentials', 'nextiva', { status: 401 }, 'waiting waiting waiting'],
    [
      'downloads are cut off',
      'nextiva',
      { pathIncludes: '/sample-bucket/', cutAfterBytes: 100 },
      'linked linked waiting',
    ],
    ['BC throttles', 'businessCentral', { status: 429, retryAfterSeconds: 1 }, 'stored stored stored'],
    ['BC refuses', 'businessCentral', { status: 403 }, 'stored stored stored'],
    ["BC's answers to writes are lost", 'businessCentral', { method: 'POST', dropResponse: true, times: 2 }, undefined],
  ] as const)(
    'while %s no attempt is used, and the backlog drains by itself',
    async (_name, system, fault, meanwhile) => {
      const { number, phoneNumber } = await calls.customer();
      const id = env.nextiva.addCall({ from: phoneNumber });
      env[system].addFault(fault);
      await calls.hangUp(id, phoneNumber);
      await eventually(
        () => env.events('artifact.delayed').some(({ sessionid }) => sessionid === id) || meanwhile === undefined,
      );
      if (meanwhile) {
        await calls.reaches(id, meanwhile);
        env[system].clearFaults();
      }
      const call = await calls.reaches(id, 'linked linked linked');
      env[system].clearFaults();
      expect(call.attempts).toBe(0);
      expect(calls.linksOf(number)).toEqual(urlsOf(call));
      expect((await calls.bytesOf(call.artifacts[2]!)).equals(env.nextiva.audioOf(id))).toBe(true);
    },
  );

  test("background work in two processes leaves two of BC's five slots free", async () => {
    const { phoneNumber } = await calls.customer();
    const second = await env.startHost({ queues: true });
    env.businessCentral.setLatency(150);
    env.businessCentral.resetPeaks();
    const ids = Array.from({ length: 40 }, () => env.nextiva.addCall({ from: phoneNumber }));
    await Promise.all(ids.map((id) => calls.hangUp(id, phoneNumber)));
    for (const id of ids) await calls.reaches(id, 'linked linked linked');
    env.businessCentral.setLatency(0);
    await second.stop();
    // The new process looks up the company once, outside the slots.
    expect(env.businessCentral.peaks().inFlight).toBeLessThanOrEqual(4);
    expect(env.businessCentral.peaks().inFlight).toBeGreaterThan(1);
  });

  test('back-fill adds a call and an email whose end event never came, and leaves the others alone', async () => {
    const { number, phoneNumber, email } = await calls.customer({ email: 'silent@example.com' });
    const call = env.nextiva.addCall({ from: phoneNumber });
    const mail = env.nextiva.addEmail({ from: email, replyPlace: 'parentWorkitemIds' });
    await env.runTimer('backfillInteractions');
    expect((await calls.reaches(call, 'linked linked linked')).customernum).toBe(number);
    expect((await calls.reaches(mail, 'linked linked')).customernum).toBe(number);
    await env.runTimer('backfillInteractions');
    expect(env.events('backfill.finished').map(({ added }) => added)).toEqual([2, 0]);
  });

  test('a log whose worker was killed in mid-download is finished by another', async () => {
    const id = env.nextiva.addCall({ from: newNumber() });
    env.nextiva.clearRequests();
    env.nextiva.addFault({ pathIncludes: '/sample-bucket/', delayMs: 30_000, times: 1 });
    await calls.hangUp(id);
    await eventually(() => env.nextiva.requests().some(({ path }) => path.includes('/sample-bucket/')));
    await env.hosts[1]!.kill();
    await env.startHost({ queues: true });
    await eventually(async () => {
      await env.runTimer('syncArtifacts');
      expect(await calls.read(id)).toMatchObject({ attempts: 0, artifacts: Array(3).fill({ state: 'stored' }) });
    });
  });
});
