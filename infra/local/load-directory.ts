import { setTimeout as sleep } from 'node:timers/promises';
import { parseEvent, type AppEvent } from './app-events.ts';
import type { LogLine } from './host/protocol.ts';

interface DirectoryLoadDependencies {
  runTimer(name: string): Promise<void>;
  /** Returns a function that ends the subscription. */
  onLog(listener: (line: LogLine) => void): () => void;
}

const outcomes = ['directory.loaded', 'directory.refreshed', 'directory.loading', 'directory.refresh_failed'];
const pauseMs = 200;
// A run says nothing while another holds the lease, which may be one that a killed process left behind.
const silenceLimitMs = 120_000;

/** Runs the `refreshDirectory` timer until the app reports that the directory is up to date. */
export async function loadDirectory(dependencies: DirectoryLoadDependencies): Promise<void> {
  const seen: AppEvent[] = [];
  const unsubscribe = dependencies.onLog((line) => {
    const event = parseEvent(line);
    if (event && outcomes.includes(event.event)) seen.push(event);
  });
  try {
    for (let deadline = Date.now() + silenceLimitMs; Date.now() < deadline; await sleep(pauseMs)) {
      await dependencies.runTimer('refreshDirectory').catch((error: unknown) => {
        if (seen.at(-1)?.event !== 'directory.refresh_failed') throw error;
      });
      const outcome = seen.splice(0).at(-1);
      if (!outcome) continue;
      if (outcome.event === 'directory.refresh_failed') {
        throw new Error(`The directory did not load: ${JSON.stringify(outcome)}`);
      }
      if (outcome.event !== 'directory.loading') return;
      deadline = Date.now() + silenceLimitMs;
    }
    throw new Error(`The refreshDirectory timer reported nothing for ${silenceLimitMs / 1000} s.`);
  } finally {
    unsubscribe();
  }
}
