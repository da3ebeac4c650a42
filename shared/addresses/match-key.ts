import { z } from 'zod';
import type { MatchKey } from './address.ts';

/** A match key read back from storage. */
export const matchKeyShape = z.custom<MatchKey>((value) => typeof value === 'string' && /^(tel|mailto):/.test(value));

/** The number or mailbox in a key. */
export const addressIn = (key: MatchKey): string => key.slice(key.indexOf(':') + 1);
