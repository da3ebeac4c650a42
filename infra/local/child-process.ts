import { fork, type ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';

export interface Child {
  process: ChildProcess;
  /** Resolves, when the process has gone, to how it ended and its last output. */
  exited: Promise<string>;
  /** Closes the IPC channel, which every child takes as the order to leave, and kills one that lingers. */
  end(): Promise<void>;
}

interface ChildOptions {
  file: string;
  arguments?: string[];
  nodeOptions: string[];
  /** The child inherits nothing else, so a developer's settings cannot leak into a test. */
  settings?: Record<string, string | undefined>;
  onOutput(line: string, stream: 'stdout' | 'stderr'): void;
}

const endGraceMs = 20_000;
const keptLines = 20;
const keptLineLength = 300;

export function startChild(options: ChildOptions): Child {
  const { PATH, SystemRoot, TMPDIR, TEMP } = process.env;
  const child = fork(options.file, options.arguments, {
    execArgv: options.nodeOptions,
    env: { PATH, SystemRoot, TMPDIR, TEMP, ...options.settings },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    // Keeps Ctrl+C from the children, so that the parent can stop them in order.
    detached: process.platform !== 'win32',
  });

  const lastOutput: string[] = [];
  const drained = (['stdout', 'stderr'] as const).map((stream) => {
    const input = child[stream];
    if (!input) return Promise.resolve();
    const lines = createInterface({ input }).on('line', (text) => {
      // Node prints the source line of a crash, which in a minified bundle is most of the file.
      const line = text.slice(0, keptLineLength);
      if (line.trim() === '') return;
      if (lastOutput.push(line) > keptLines) lastOutput.shift();
      options.onOutput(line, stream);
    });
    return new Promise<void>((resolve) => lines.once('close', resolve));
  });
  const exited = new Promise<string>((resolve) => {
    child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    child.on('error', (error) => resolve(error.message));
  }).then(async (how) => {
    await Promise.all(drained);
    return [how, ...lastOutput].join('\n');
  });

  return {
    process: child,
    exited,
    async end() {
      const timeout = setTimeout(() => child.kill('SIGKILL'), endGraceMs);
      if (child.connected) child.disconnect();
      await exited;
      clearTimeout(timeout);
    },
  };
}
