// One chaos run in one BC mode: traffic under mischief, then calm, then the audit.
import { setTimeout as sleep } from 'node:timers/promises';
import pMap from 'p-map';
import { startEnvironment } from '../support/environment.ts';
import { startStorageProxy } from '../support/storage-proxy.ts';
import { auditBlobs, auditLinks, duplicateCustomers } from './audit.ts';
import { createMischief, injectFaults } from './mischief.ts';
import { plan, seededRandom, type Webhook } from './plan.ts';

const SETTINGS = {
  SYNC_SCHEDULE: '*/3 * * * * *',
  SYNC_RETRY_SECONDS: '0.5',
  LEASE_SECONDS: '5',
  REQUEST_TIMEOUT_SECONDS: '3',
  BC_SETTLE_SECONDS: '20',
  MAX_NEW_CUSTOMERS_PER_HOUR: '100000',
  MAX_PHONE_LOGS_PER_RUN: '20',
  MAX_EMAIL_LOGS_PER_RUN: '10',
};
const MAX_TRIES = 100;
const MAX_DRAIN_MS = 8 * 60_000;

export async function runChaos({ seed, count, companion }: { seed: number; count: number; companion: boolean }) {
  const startedAt = Date.now();
  const [traffic, trouble, storage] = ['traffic', 'trouble', 'storage'].map((name) => seededRandom(`${seed} ${name}`));
  const env = await startEnvironment({
    settings: { ...SETTINGS, BC_COMPANION: String(companion) },
    directory: false,
    queues: false,
  });
  const proxy = await startStorageProxy(env.storageConnectionString);
  try {
    const { interactions, webhooks } = plan(env, traffic!, count);
    await env.loadDirectory();
    await env.host.stop();
    const options = {
      timers: true,
      queues: true,
      visibilitySeconds: 10,
      settings: { AzureWebJobsStorage: proxy.connectionString },
    };
    const startHost: typeof env.startHost = (overrides) => env.startHost({ ...options, ...overrides });
    const hosts = [await startHost({ port: env.host.port }), await startHost()];
    const mischief = createMischief({ ...env, startHost }, hosts, trouble!);
    injectFaults(env, trouble!);
    proxy.setFaults(({ method }) => (method !== 'GET' && storage!.next() < 0.01 ? 'lose-answer' : undefined));

    let sent = 0;
    let requests = 0;
    /** As a workflow would, it sends again until the event is acknowledged. */
    async function deliver({ path, body }: Webhook, copy: number) {
      for (let tries = 0; tries < MAX_TRIES; tries++, await sleep(200)) {
        requests++;
        const response = await hosts[(sent + copy + tries) % 2]!.webhook(path, body).catch(() => undefined);
        await response?.arrayBuffer().catch(() => undefined);
        if (response?.status === 200) return;
        if (response && response.status !== 503) throw new Error(`${path} answered ${response.status}`);
      }
      throw new Error(`${path} was never acknowledged`);
    }

    let sending = true;
    const killEvery = Math.ceil(webhooks.length / Math.max(4, count / 60));
    async function makeTrouble() {
      while (sending) {
        await mischief.strike(sent >= (mischief.tally.kills + 0.5) * killEvery);
        await sleep(400);
      }
    }
    const sendAll = pMap(
      webhooks,
      async (webhook) => {
        await Promise.all(Array.from({ length: webhook.copies }, (_, copy) => deliver(webhook, copy)));
        sent++;
        // Paced, so that the workers meet the faults too and not only the calm afterwards.
        await sleep(250);
      },
      { concurrency: 6 },
    );
    await Promise.all([sendAll.finally(() => (sending = false)), makeTrouble()]);

    const failedRequests = [env.businessCentral, env.nextiva]
      .flatMap((system) => system.requests())
      .filter(({ status }) => status === 401 || status >= 429).length;
    env.businessCentral.clearFaults();
    env.nextiva.clearFaults();
    proxy.setFaults();
    let problems: string[] = [];
    for (const endAt = Date.now() + MAX_DRAIN_MS; ; await sleep(2000)) {
      problems = duplicateCustomers(env);
      if (problems.length > 0) break;
      problems = auditLinks(env, interactions);
      if (problems.length === 0) problems = await auditBlobs(env, interactions);
      if (problems.length === 0 || Date.now() > endAt) break;
    }
    if (env.nextiva.credentialLeaks().length > 0) problems.push('the Nextiva token reached the download host');
    const spent = env
      .events('artifact.attempt_failed')
      .map(({ detail }) => `an outage used an attempt: ${String(detail)}`);
    const created = env.businessCentral.customers().filter(({ displayName }) => displayName === 'New Customer').length;
    return {
      problems: [...problems, ...spent],
      requests,
      created,
      failedRequests,
      ...mischief.tally,
      seconds: Math.round((Date.now() - startedAt) / 1000),
    };
  } finally {
    await env.stop();
    proxy.close();
  }
}
