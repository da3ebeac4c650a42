import { hash } from 'node:crypto';

/** 32 hex characters that stand for outside text in table keys, blob names and URLs. */
export function hashOf(content: string | Uint8Array): string {
  return hash('sha256', content, 'hex').slice(0, 32);
}

/** Spreads the results of `hashOf` evenly over `count` partitions. */
export function shardOf(hashed: string, count: number): number {
  return Number.parseInt(hashed.slice(0, 4), 16) % count;
}
