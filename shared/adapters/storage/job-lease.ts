// A manual run of a timer bypasses the host's own lock, so jobs that must not overlap take this lease.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Clock } from '../../basics/clock.ts';
import { OutageError } from '../../basics/failures.ts';
import type { Storage } from './storage.ts';

export const BUSY = Symbol('another run holds the lease');

export interface HeldLease {
  /** Throws if the lease may have passed to another run. Call it before a write that must not overlap. */
  check(): void;
}

/** Runs `work` unless another run, in any process, is at it. The lease of a process that died lapses by itself. */
export type Exclusively = <T>(job: string, work: (lease: HeldLease) => Promise<T>) => Promise<T | typeof BUSY>;

export function createJobLeases(deps: { storage: Storage; clock: Clock; leaseMs: number }): Exclusively {
  const { clock, leaseMs } = deps;
  const leases = deps.storage.table('leases', z.object({ holder: z.string(), until: z.number() }));

  return async (job, work) => {
    const address = { partition: 'job', row: job };
    const holder = randomUUID();
    let heldUntil = 0;

    async function hold(): Promise<void> {
      const lease = await leases.update(address, (current) => {
        const free = heldUntil === 0 && (current?.until ?? 0) <= clock();
        return free || current?.holder === holder ? { holder, until: clock() + leaseMs } : undefined;
      });
      if (lease?.holder === holder) heldUntil = lease.until;
    }

    await hold();
    if (heldUntil === 0) return BUSY;
    // A failed renewal shows in `check`, and a failed release only makes the next run wait.
    const renewal = setInterval(() => void hold().catch(() => undefined), leaseMs / 3);
    try {
      return await work({
        check() {
          if (clock() >= heldUntil) throw new OutageError('Storage', `the lease of ${job} lapsed`, { kind: 'down' });
        },
      });
    } finally {
      clearInterval(renewal);
      await leases.update(address, (current) => (current?.holder === holder ? null : undefined)).catch(() => undefined);
    }
  };
}
