import { setTimeout as sleep } from 'node:timers/promises';
import { OutageError } from '../../basics/failures.ts';

const MAX_CONFLICTS = 60;

/** Waits after the `count`th lost race, at random so that the losers do not collide again. */
export async function afterConflict(count: number): Promise<void> {
  if (count >= MAX_CONFLICTS) throw new OutageError('Storage', 'a row kept changing under us', { kind: 'throttled' });
  await sleep(Math.random() * Math.min(200, 4 * 2 ** count));
}
