// Sends a run's changes to BC, and finds out what became of them.
import type { ChangeSet, FaultCodeTables } from '../adapters/business-central/fault-code-tables.ts';
import { OutageError } from '../basics/failures.ts';
import type { Comparison } from './compare.ts';

/** `stale`: BC applied another change set first. `unknown`: it has not applied this one, but still may. */
type Delivery = { outcome: 'applied' } | { outcome: 'stale' | 'failed' | 'unknown'; error: unknown };

const ACTIONS = { added: 'insert', updated: 'update', reactivated: 'update', inactivated: 'inactivate' } as const;
const MAX_SENDS = 2;

/** An empty set is sent too: it records the check in BC, and makes any older set still on its way stale. */
export async function sendChanges(tables: FaultCodeTables, runId: string, plan: Comparison): Promise<Delivery> {
  const { baseRevision, changes } = plan;
  const changeSet: ChangeSet = {
    runId,
    baseRevision,
    writes: changes.map(({ kind, record }) => ({ action: ACTIONS[kind], record })),
  };
  let error: unknown;
  let maybeApplied = false;
  for (let sends = 0; sends < MAX_SENDS; sends++) {
    try {
      await tables.apply(changeSet);
      return { outcome: 'applied' };
    } catch (failure) {
      error = failure;
      if (!(failure instanceof OutageError) || failure.details.kind !== 'down') break;
      maybeApplied ||= failure.details.maybeApplied === true;
    }
  }
  try {
    if ((await tables.revision()) !== baseRevision) {
      return (await tables.wasApplied(runId)) ? { outcome: 'applied' } : { outcome: 'stale', error };
    }
  } catch {
    // The failure of the send is the one to report.
  }
  return { outcome: maybeApplied ? 'unknown' : 'failed', error };
}
