import { createWriteStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import { parseEvent } from '../local/app-events.ts';
import type { LogLine } from '../local/host/protocol.ts';

export interface DevLog {
  path: string;
  write: (line: LogLine) => void;
  close(): Promise<void>;
}

const troubleLevels = new Set(['warn', 'warning', 'error', 'critical']);

function summarise(line: LogLine): string | undefined {
  const parsed = parseEvent(line);
  if (!parsed) return troubleLevels.has(line.level) ? `[${line.level}] ${line.text}` : undefined;
  const { event, level = line.level, ...fields } = parsed;
  return troubleLevels.has(level) ? `[${level}] ${event} ${JSON.stringify(fields)}` : undefined;
}

/** Every line of this run goes to the file; warnings and errors also go to the terminal. */
export function openDevLog(path: string): DevLog {
  const file = createWriteStream(path).on('error', (error) => console.error(`Cannot write the log: ${error.message}`));
  return {
    path,
    write(line) {
      file.write(`${new Date().toISOString()} ${line.level} ${line.functionName ?? line.source} ${line.text}\n`);
      const summary = summarise(line);
      if (summary) console.error(summary);
    },
    // A failure has been reported above.
    close: () => finished(file.end()).catch(() => {}),
  };
}
