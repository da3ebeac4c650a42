import { format } from 'node:util';
import type { HostMessage, LogLevel, LogLine } from './protocol.ts';

export function sendToParent(message: HostMessage): void {
  // The callback swallows the error of a parent that has just gone; this process is then about to exit.
  process.send?.(message, undefined, undefined, () => {});
}

export function log(line: LogLine): void {
  sendToParent({ line });
}

export function logHost(level: LogLevel, text: string, functionName?: string): void {
  log({ level, source: 'host', functionName, text });
}

/** Sends console output down the same channel as replies, so a timer's lines arrive before its end does. */
export function captureConsole(): void {
  const levels = { debug: 'debug', log: 'information', info: 'information', warn: 'warning', error: 'error' } as const;
  for (const method of Object.keys(levels) as (keyof typeof levels)[]) {
    console[method] = (...values: unknown[]) => log({ level: levels[method], source: 'app', text: format(...values) });
  }
}
