import { createAppClient } from '../../../infra/local/app-client.ts';
import { parseEvent } from '../../../infra/local/app-events.ts';
import { startHostProcess, type HostProcessOptions } from '../../../infra/local/host-process.ts';
import type { LogLine } from '../../../infra/local/host/protocol.ts';
import { builtApp, builtHost } from '../../support/builds.ts';

export const fixtureEntry = 'test/infra/host-fixture/app.ts';
export const keys = { functionKey: 'sample-function-key', masterKey: 'sample-master-key' };

export async function startFixtureHost(options: Partial<HostProcessOptions> = {}) {
  const lines: LogLine[] = [];
  const host = await startHostProcess({
    ...keys,
    appFile: await builtApp(fixtureEntry),
    hostFile: await builtHost(),
    port: 0,
    timers: false,
    queues: false,
    visibilitySeconds: 600,
    onLog: (line) => lines.push(line),
    ...options,
    settings: {
      FAST_SCHEDULE: '0/1 * * * * *',
      WORK_QUEUE: 'work',
      AzureWebJobsStorage: 'unused',
      ...options.settings,
    },
  });
  return {
    ...host,
    ...createAppClient(host.url, keys.functionKey),
    lines,
    events: (name: string) => lines.map(parseEvent).filter((event) => event?.event === name),
    fetch: (path: string, init?: RequestInit) => fetch(host.url + path, { redirect: 'manual', ...init }),
    /** Lets a handler that waits at this gate go on. */
    open: (gate: string) => fetch(`${host.url}/open`, { method: 'POST', body: gate }),
  };
}

export type FixtureHost = Awaited<ReturnType<typeof startFixtureHost>>;
