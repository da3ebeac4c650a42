// The checks of the fault-code sync.
import type { Platform } from '../wiring/platform.ts';
import type { Check } from './check.ts';

export function faultCodeChecks(_platform: Platform): Promise<Check[]> {
  return Promise.resolve([]);
}
