import type { Platform } from './platform.ts';
import type { Sync } from './sync.ts';

/** Loads the sync's code at its first use, so that an instance that only answers rings never does. */
export const loadSync = async (platform: Platform): Promise<Sync> => (await import('./sync.ts')).syncOf(platform);
