import { createNextiva } from '../adapters/nextiva/nextiva-client.ts';
import type { Nextiva } from '../adapters/nextiva/nextiva.ts';
import { QUEUES } from '../adapters/storage/queue-names.ts';
import type { MatchKey } from '../addresses/address.ts';
import { HOUR_MS, SECOND_MS } from '../basics/clock.ts';
import { claimAddress, claimIdOf } from '../screen-pop/claims.ts';
import { createBackfill } from '../sync/backfill.ts';
import { createErasure, type Erasure } from '../sync/erasure.ts';
import { createFiling } from '../sync/filing.ts';
import { createLook } from '../sync/look.ts';
import { createReportChanges } from '../sync/report-changes.ts';
import { createRetention } from '../sync/retention.ts';
import { createContentStore } from '../sync/store-content.ts';
import { createSweep, type Sweep } from '../sync/sweep.ts';
import { createSyncWorker, type SyncWorker, type WorkerRules } from '../sync/sync-worker.ts';
import { createWriteLinks } from '../sync/write-links.ts';
import { accessOf } from './access.ts';
import { directoryOf } from './directory.ts';
import { interactionsOf } from './interactions.ts';
import { type Platform, wired } from './platform.ts';
import { popsOf } from './screen-pop.ts';

export interface Sync {
  nextiva: Nextiva;
  work: SyncWorker;
  /** Queues overdue logs and open claims. */
  sweep: Sweep;
  /** For a message that the host has set aside. Its log is still due, so the timer will queue it again. */
  notePoisoned: (message: unknown) => Promise<void>;
  backfill: () => Promise<void>;
  applyRetention: () => Promise<void>;
  erasure: Erasure;
}

function rulesOf({ settings, businessCentral }: Platform): WorkerRules {
  return {
    appUrl: settings.APP_URL,
    mode: businessCentral.background.linkMode,
    settleMs: settings.BC_SETTLE_SECONDS * SECOND_MS,
    retryMs: settings.SYNC_RETRY_SECONDS * SECOND_MS,
    waitMs: settings.ARTIFACT_WAIT_HOURS * HOUR_MS,
    leaseMs: settings.LEASE_SECONDS * SECOND_MS,
    maxAttempts: settings.MAX_ATTEMPTS,
  };
}

export const syncOf = wired((platform): Sync => {
  const { blobs } = platform.storage;
  const interactions = interactionsOf(platform);
  const pops = popsOf(platform);
  const rules = rulesOf(platform);
  const nextiva = createNextiva(platform);
  const common = { ...platform, ...interactions, blobs, nextiva, directory: directoryOf(platform) };

  async function forgetRings(key: MatchKey): Promise<void> {
    await pops.claims.remove(claimAddress(claimIdOf(key)));
    await pops.tickets.removeWhere((ticket) => ticket.key === key);
    await interactions.ringNotes.remove(key);
  }

  async function removeRingsBefore(timeMs: number): Promise<void> {
    await pops.tickets.removeWhere((ticket) => ticket.rangAt < timeMs);
    await interactions.ringNotes.removeBefore(timeMs);
  }

  const erasure = createErasure({ ...common, forgetRings });
  const sweepLogs = createSweep(common);
  return {
    nextiva,
    erasure,
    backfill: createBackfill(common),
    applyRetention: createRetention({ ...common, erasure, removeRingsBefore }),
    sweep: async () => (await Promise.all([sweepLogs(), pops.worker.sweep()]))[0],
    async notePoisoned(message) {
      const nudge = interactions.nudges.read(message);
      if (nudge)
        platform.log('queue.poisoned', {
          queue: QUEUES.sync,
          sessionid: (await interactions.store.get(nudge.id).catch(() => undefined))?.sessionid,
        });
    },
    work: createSyncWorker({
      ...common,
      rules,
      look: createLook({
        ...common,
        contents: createContentStore({ blobs, maxMegabytes: platform.settings.MAX_DOWNLOAD_MB }),
        noteHandlers: (handlers) => accessOf(platform).noteHandlers(handlers),
        wasErased: (party, at) => erasure.wasErased(party, at),
      }),
      fileLog: createFiling(common),
      writeLinks: createWriteLinks({ ...common, ...rules, businessCentral: platform.businessCentral.background }),
      report: createReportChanges(common),
    }),
  };
});
