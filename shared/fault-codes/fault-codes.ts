// The fault-code sync, as the timer, the queue worker, the console and the command line use it.
import { BUSY } from '../adapters/storage/job-lease.ts';
import type { Settings } from '../settings/settings.ts';
import { catalogueOf } from './catalogue.ts';
import type { Change } from './changes.ts';
import { compareWithBc } from './compare.ts';
import type { Ledger } from './ledger.ts';
import type { Mode } from './plan.ts';
import type { RunStore } from './run-store.ts';
import { jobShape, type Run } from './run.ts';
import { createRunner, type Runner, type RunnerDeps } from './runner.ts';
import { FAULT_CODE_QUEUE } from './queue-name.ts';

export interface FaultCodes extends Pick<Runner, 'runNow' | 'runOutside' | 'enqueue'> {
  /** False until `FAQ_URL` is set. */
  enabled: boolean;
  history: Pick<RunStore, 'get' | 'list' | 'changesOf'>;
  findRecords: Ledger['find'];
  /** What a run would do now. Nothing is written anywhere. */
  dryRun(mode: Mode): Promise<{ changes: Change[]; objection: string | undefined }>;
  /** The run that waits for confirmation: a held one that no later run has replaced. */
  heldRun(): Promise<Run | undefined>;
  onSchedule(): Promise<void>;
  onMessage(message: unknown): Promise<void>;
}

const RECENT_RUNS = 50;

export function createFaultCodes(deps: RunnerDeps & { settings: Pick<Settings, 'FAQ_URL'> }): FaultCodes {
  const { settings, runs, ledger, feed, log } = deps;
  const runner = createRunner(deps);
  const enabled = settings.FAQ_URL !== undefined;

  return {
    enabled,
    history: runs,
    runNow: (request) => runner.runNow(request),
    runOutside: (request) => runner.runOutside(request),
    enqueue: (request) => runner.enqueue(request),
    findRecords: (text, limit) => ledger.find(text, limit),
    dryRun: async (mode) => compareWithBc(deps, catalogueOf(await feed()), mode),

    async heldRun() {
      const latest = (await runs.list(RECENT_RUNS)).find(({ preview, state }) => !preview && state !== 'failed');
      return latest?.state === 'held' ? latest : undefined;
    },

    async onSchedule() {
      if (!enabled) return;
      if ((await runner.runNow({ mode: 'incremental', trigger: 'schedule' })) === BUSY) log('fault_codes.skipped', {});
    },

    async onMessage(message) {
      const job = jobShape.safeParse(message).data;
      if (job) await runner.attend(job);
      else log('queue.unreadable', { queue: FAULT_CODE_QUEUE });
    },
  };
}
