// One pass over one log: look at Nextiva, store, file, write to BC last, and queue the next look.
import type { Nudge, Nudges } from '../adapters/storage/nudges.ts';
import type { Blobs } from '../adapters/storage/storage.ts';
import type { Clock } from '../basics/clock.ts';
import { advance, type Outcome } from '../interactions/artifact-state.ts';
import { blobPrefixOf, type Interaction } from '../interactions/interaction.ts';
import { type LogActions, refiled } from '../interactions/log-actions.ts';
import type { LogStore } from '../interactions/log-store.ts';
import { erased } from './erasure.ts';
import type { Filed, FileLog } from './filing.ts';
import { type LinkRules, owedLinks, withLinkIntent } from './link-plan.ts';
import { leaseLog, type LogLease } from './log-lease.ts';
import { type Findings, type Look, onChannel } from './look.ts';
import { needsNextiva, nextLookAt, type WaitRules } from './next-look.ts';
import type { ReportChanges } from './report-changes.ts';
import type { LinkResult, WriteLinks } from './write-links.ts';

export interface WorkerRules extends LinkRules, WaitRules {
  maxAttempts: number;
  leaseMs: number;
}

export type SyncWorker = (message: unknown) => Promise<void>;

function withFindings(
  stored: Interaction,
  { results, workitem, forgotten }: Findings,
  rules: { now: number; maxAttempts: number },
): Interaction {
  if (stored.erased) return stored;
  if (forgotten) return erased(stored, 'everything');
  const log = workitem ? onChannel(stored, workitem.channel) : stored;
  const artifacts = new Map(log.artifacts.map((artifact) => [artifact.id, artifact]));
  for (const { artifact, outcome } of results) {
    artifacts.set(
      artifact.id,
      advance({ ...(artifacts.get(artifact.id) ?? artifact), file: artifact.file }, outcome, rules),
    );
  }
  const waitingSince = workitem?.justEnded ? rules.now : log.schedule.waitingSince;
  return {
    ...log,
    facts: workitem?.facts ?? log.facts,
    artifacts: [...artifacts.values()],
    schedule: { ...log.schedule, waitingSince },
  };
}

const retryAfterOf = (outcomes: (Outcome | undefined)[]): number =>
  Math.max(0, ...outcomes.map((outcome) => (outcome?.is === 'outage' ? (outcome.retryAfterMs ?? 0) : 0)));

export function createSyncWorker(deps: {
  rules: WorkerRules;
  store: LogStore;
  actions: LogActions;
  nudges: Nudges;
  blobs: Blobs;
  look: Look;
  fileLog: FileLog;
  writeLinks: WriteLinks;
  report: ReportChanges;
  clock: Clock;
}): SyncWorker {
  const { rules, nudges, clock } = deps;

  /** Returns the log with its next look planned, or `undefined` if the lease was lost on the way. */
  async function pass(lease: LogLease): Promise<Interaction | undefined> {
    const start = lease.log;
    // Someone else asked for a look meanwhile: what they changed stands, and the next pass follows at once.
    const overtaken = (log: Interaction): boolean => log.schedule.turn !== start.schedule.turn;
    const save = async (change: (log: Interaction) => Interaction): Promise<Interaction | undefined> => {
      const saved = await lease.save(change);
      if (saved) await deps.report(saved.before, saved.log);
      return saved?.log;
    };

    if (start.schedule.purge) await deps.blobs.removeAll(blobPrefixOf(start));
    const findings = needsNextiva(start, clock()) ? await deps.look(start) : { results: [], searching: false };
    const now = clock();
    const filed: Filed = await deps.fileLog(withFindings(start, findings, { ...rules, now }), findings.workitem?.party);

    const stored = (log: Interaction): Interaction => {
      const found = withFindings(log, findings, { ...rules, now });
      if (found.erased === 'everything') return withLinkIntent(found, rules, now);
      const movedMeanwhile = overtaken(log) && JSON.stringify(log.filing) !== JSON.stringify(start.filing);
      return withLinkIntent({ ...(movedMeanwhile ? found : refiled(found, filed.filing)), key: filed.key }, rules, now);
    };

    const finished =
      (linking: LinkResult[]) =>
      (current: Interaction): Interaction => {
        const linked = linking.reduce((log, result) => result.apply(log), current);
        const { turn, looks, searching, purge } = linked.schedule;
        const again = overtaken(linked);
        const log = {
          ...linked,
          schedule: {
            ...linked.schedule,
            searching: again ? searching : findings.searching,
            purge: again ? purge : undefined,
          },
        };
        const retryAfterMs = retryAfterOf([...findings.results, ...linking].map(({ outcome }) => outcome));
        const dueAt =
          again || linking.some(({ refile }) => refile) ? clock() : nextLookAt(log, rules, clock(), retryAfterMs);
        return {
          ...log,
          schedule: {
            ...log.schedule,
            dueAt,
            turn: turn + 1,
            looks: again ? 0 : looks + 1,
            lease: undefined,
            overdueSince: undefined,
          },
        };
      };

    // With nothing to write to BC, one save does for both.
    let linkable = false;
    const saved = await save((log) => {
      const next = stored(log);
      linkable = owedLinks(next, now).length > 0;
      return linkable ? next : finished([])(next);
    });
    if (!saved || !linkable) return saved;
    return save(finished(await deps.writeLinks(saved, now)));
  }

  /** A worker that outlived its lease may have written over newer links, or after an erasure. */
  async function repairAfter(mine: Interaction): Promise<void> {
    await deps.actions.changeAndLook(mine.id, (log, now) => {
      const forgotten = mine.links.filter(
        ({ customerId }) => !log.links.some((link) => link.customerId === customerId),
      );
      const links = [...log.links, ...forgotten].map((link) => ({ ...link, verifyAt: now }));
      return { ...log, links, schedule: { ...log.schedule, purge: log.erased ? true : undefined } };
    });
  }

  /** A customer may have turned up after the lookup, but before the log stood in the list of those that wait for one. */
  async function closeFilingRace(start: Interaction, log: Interaction): Promise<boolean> {
    const newlyUnsure =
      log.key && !log.filing?.confirmed && (log.filing?.match !== start.filing?.match || log.key !== start.key);
    if (!newlyUnsure) return false;
    const { filing } = await deps.fileLog(log);
    return (
      (filing?.match !== log.filing?.match || filing?.chosen === true) &&
      deps.actions.changeAndLook(log.id, (current) => current)
    );
  }

  async function work(nudge: Nudge): Promise<void> {
    const lease = await leaseLog({ ...deps, leaseMs: rules.leaseMs }, nudge);
    if (!lease) return;
    let log: Interaction | undefined;
    try {
      log = await pass(lease);
    } catch (error) {
      // The message comes back, and should not find the log still leased.
      await lease
        .save((held) => ({ ...held, schedule: { ...held.schedule, lease: undefined } }))
        .catch(() => undefined);
      throw error;
    } finally {
      lease.stopRenewing();
    }
    if (!log) return repairAfter(lease.lastSaved());
    const { turn, dueAt } = log.schedule;
    if (!(await closeFilingRace(lease.log, log)) && dueAt !== undefined)
      await nudges.send({ id: log.id, turn }, dueAt - clock());
  }

  return async (message) => {
    const nudge = nudges.read(message);
    if (nudge) await work(nudge);
  };
}
