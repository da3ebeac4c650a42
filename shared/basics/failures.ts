// The few ways work can fail. What matters to a caller is whose fault it is: an outage is waited out, anything else
// uses an attempt.
import { redact } from './redact.ts';

export type OutsideSystem =
  'Business Central' | 'Nextiva' | 'Download host' | 'Storage' | 'FAQ feed' | 'Microsoft Graph';

export interface OutageDetails {
  kind: 'down' | 'throttled' | 'credentials';
  status?: number;
  retryAfterMs?: number;
  /** The request may have been carried out, or still may be, although no answer said so. */
  maybeApplied?: boolean;
  cause?: unknown;
}

/** The other side is down, throttling or refusing our credentials. Trying later can succeed. */
export class OutageError extends Error {
  override readonly name = 'OutageError';
  readonly system: OutsideSystem;
  readonly details: OutageDetails;

  constructor(system: OutsideSystem, message: string, details: OutageDetails) {
    super(`${system}: ${message}`, { cause: details.cause });
    this.system = system;
    this.details = details;
  }
}

/** The other side understood this request and said no. */
export class RefusedError extends Error {
  override readonly name = 'RefusedError';
  readonly status: number;
  readonly code: string;

  constructor(system: OutsideSystem, message: string, answer: { status: number; code?: string }) {
    super(`${system}: ${message}`);
    this.status = answer.status;
    this.code = answer.code ?? '';
  }
}

/** An answer or a stored row that is in no shape we know, or content that is not what it should be. */
export class UnreadableError extends Error {
  override readonly name = 'UnreadableError';
}

/** The message of any thrown value, safe for logs and the error log. */
export function describeFailure(error: unknown): string {
  return redact(error instanceof Error ? error.message : String(error));
}
