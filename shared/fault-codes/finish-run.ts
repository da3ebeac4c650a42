// Records how a run ended, also one whose process died or whose answer from BC was lost.
import type { FaultCodeTables } from '../adapters/business-central/fault-code-tables.ts';
import { DAY_MS, SECOND_MS } from '../basics/clock.ts';
import { redact } from '../basics/redact.ts';
import type { Settings } from '../settings/settings.ts';
import { totalsOf } from './changes.ts';
import type { Outcome } from './perform-run.ts';
import type { MailDeps } from './run-mail.ts';
import type { Run } from './run.ts';

export interface FinishDeps extends MailDeps {
  settings: MailDeps['settings'] & Pick<Settings, 'BC_SETTLE_SECONDS'>;
  tables: FaultCodeTables;
}

export async function finishRun(deps: FinishDeps, run: Run, outcome: Outcome): Promise<Run> {
  const { runs, clock, log } = deps;
  const ended = await runs.update(run, () => ({
    ...outcome,
    finishedAt: clock(),
    mail: run.preview ? undefined : { state: 'pending', attempts: 0 },
  }));
  const { id, mode, trigger, state, counts, preview } = ended;
  const detail = redact(ended.detail ?? '');
  if (state === 'done') log('fault_codes.synced', { run: id, mode, trigger, ...(counts && totalsOf(counts)) });
  else if (state === 'held') log('fault_codes.held', { run: id, trigger, detail });
  else if (!preview) log('fault_codes.failed', { run: id, mode, trigger, detail });
  return ended;
}

/**
 * Asks BC about a run that nobody is working on: the caller holds the lease. A run whose fate is still open is looked at
 * again, through the queue for a day and after that by each later run.
 */
export async function settleRun(deps: FinishDeps, run: Run): Promise<void> {
  const { settings, tables, clock } = deps;
  if (run.sentAt === undefined) {
    await finishRun(deps, run, { state: 'failed', detail: 'The run was interrupted.' });
    return;
  }
  const applied = await tables.wasApplied(run.id).catch(() => undefined);
  // Nothing is sent after a run has ended, so BC's own time limit counts from then.
  const waitedMs = clock() - (run.finishedAt ?? clock());
  if (applied) {
    await finishRun(deps, run, { state: 'done', detail: undefined });
  } else if (applied === false && waitedMs >= settings.BC_SETTLE_SECONDS * SECOND_MS) {
    const detail = `Business Central did not apply the changes (${run.detail ?? 'the run was interrupted'}).`;
    await finishRun(deps, run, { state: 'failed', detail });
  } else {
    if (run.state === 'running') await finishRun(deps, run, { state: 'unknown', detail: 'The run was interrupted.' });
    if (clock() - run.sentAt < DAY_MS) await deps.remind({ runId: run.id }, settings.SYNC_RETRY_SECONDS * SECOND_MS);
  }
}
