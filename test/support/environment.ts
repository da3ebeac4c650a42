// The real bundle with Azurite and the stand-ins, in memory and on free ports. Works in Vitest and in plain scripts.
import { parseEvent, type AppEvent } from '../../infra/local/app-events.ts';
import { startLocalEnvironment, type Environment, type EnvironmentOptions } from '../../infra/local/environment.ts';
import type { LogLine } from '../../infra/local/host/protocol.ts';
import { builtApp, builtHost } from './builds.ts';

export interface TestEnvironmentOptions extends Partial<Omit<EnvironmentOptions, 'hostFile'>> {
  /** How many instances share the storage. Default 1. */
  hosts?: number;
  /** Builds this entry in place of `functions/index.ts`. */
  entry?: string;
  /** Whether the directory is loaded before the environment is handed over. Default true. */
  directory?: boolean;
}

export interface TestEnvironment extends Environment {
  /** The app's JSON log lines so far, from all hosts. A line can arrive just after the HTTP answer it belongs to. */
  events(name?: string): AppEvent[];
  /** Every log line so far, the host's included. */
  logs(): LogLine[];
}

/**
 * By default there are no samples and timers run only through `runTimer`; queues are on.
 * `TEST_LOG=1` prints the log lines as they come.
 */
export async function startEnvironment(options: TestEnvironmentOptions = {}): Promise<TestEnvironment> {
  const { hosts = 1, entry, directory = true, onLog, ...rest } = options;
  const [appFile, hostFile] = await Promise.all([options.appFile ?? builtApp(entry), builtHost()]);
  const lines: LogLine[] = [];
  const events: AppEvent[] = [];
  const environment = await startLocalEnvironment({
    port: 0,
    samples: false,
    timers: false,
    ...rest,
    appFile,
    hostFile,
    onLog(line) {
      if (process.env.TEST_LOG) console.log(line.text);
      lines.push(line);
      const event = parseEvent(line);
      if (event) events.push(event);
      onLog?.(line);
    },
  });
  try {
    for (let started = 1; started < hosts; started++) await environment.startHost();
    if (directory) await environment.loadDirectory();
  } catch (error) {
    await environment.stop();
    throw error;
  }
  return {
    ...environment,
    events: (name) => events.filter(({ event }) => name === undefined || event === name),
    logs: () => [...lines],
  };
}
