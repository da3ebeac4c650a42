import pLimit from 'p-limit';
import { usualError } from './odata/errors.ts';

const MAX_RUNNING = 5;
const MAX_QUEUED = 95;
const MAX_QUEUE_WAIT_MS = 8 * 60_000;
const RATE_WINDOW_MS = 5 * 60_000;

/** The highest numbers of API requests seen at one moment. */
interface Peaks {
  running: number;
  /** Running and queued together: what the clients had open. */
  inFlight: number;
}

/** Business Central's limits for one user. */
export interface Limits {
  peaks(): Peaks;
  resetPeaks(): void;
  /** 6,000 per five minutes at first; `Infinity` lifts the limit. Starts a fresh window. */
  setRateLimit(requests: number, windowMs?: number): void;
}

/** Makes the limits, and the gate that applies them to a request. */
export function createLimits(
  now: () => number,
): Limits & { admit: (run: () => Promise<Response>) => Promise<Response> } {
  const slots = pLimit(MAX_RUNNING);
  let rate = { requests: 6000, windowMs: RATE_WINDOW_MS };
  let arrivals: number[] = [];
  let peaks = { running: 0, inFlight: 0 };
  let inFlight = 0;
  let refusals = 0;

  /** Whether a real 429 has `Retry-After` is unknown, so every other one does. */
  function tooMany(waitMs: number): Response {
    const response = usualError(429);
    if (refusals++ % 2 === 0) response.headers.set('Retry-After', String(Math.ceil(waitMs / 1000)));
    return response;
  }

  return {
    async admit(run) {
      const arrived = now();
      while ((arrivals[0] ?? Infinity) <= arrived - rate.windowMs) arrivals.shift();
      if (arrivals.length >= rate.requests) return tooMany((arrivals[0] ?? arrived) + rate.windowMs - arrived);
      if (inFlight >= MAX_RUNNING + MAX_QUEUED) return tooMany(1000);
      if (Number.isFinite(rate.requests)) arrivals.push(arrived);
      peaks.inFlight = Math.max(peaks.inFlight, ++inFlight);
      try {
        return await slots(() => {
          peaks.running = Math.max(peaks.running, slots.activeCount);
          return now() - arrived > MAX_QUEUE_WAIT_MS ? usualError(503) : run();
        });
      } finally {
        inFlight--;
      }
    },
    peaks: () => ({ ...peaks }),
    resetPeaks() {
      peaks = { running: 0, inFlight: 0 };
    },
    setRateLimit(requests, windowMs = RATE_WINDOW_MS) {
      rate = { requests, windowMs };
      arrivals = [];
    },
  };
}
