import { existsSync, readFileSync } from 'node:fs';

const STATUS_FILE = '/proc/self/status';

/** The most memory this process has held. On Linux `maxRSS` will not do: it starts at the parent's size. */
export function peakRssBytes(): number {
  const status = existsSync(STATUS_FILE) ? readFileSync(STATUS_FILE, 'utf8') : '';
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
}
