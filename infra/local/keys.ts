import { randomBytes } from 'node:crypto';
import type { HostKeys } from './host/protocol.ts';

export function generateKeys(): HostKeys {
  return { functionKey: randomBytes(24).toString('hex'), masterKey: randomBytes(24).toString('hex') };
}
