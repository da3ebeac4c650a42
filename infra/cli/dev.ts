import { InvalidArgumentError, type Command } from 'commander';
import { errorMessage } from '../local/error-message.ts';
import type { DevOptions } from './dev-run.ts';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

function parseFolder(text: string): string {
  if (text.trim() === '' || text.startsWith('--')) throw new InvalidArgumentError('Give the path of a folder.');
  return text;
}

export function registerDev(program: Command): void {
  program
    .command('dev')
    .description('run the app on this machine, with Azurite and stand-ins for the outside systems')
    .option('--port <number>', "the app's port; 0 picks free ports for everything", parsePort, 7071)
    .option('--data <folder>', 'where data is kept between runs', parseFolder, '.data')
    .option('--empty', 'add no sample customers or calls')
    .option('--once', 'play the samples, report and exit; the exit code is 1 on failure')
    .action(async (options: DevOptions) => {
      const { runDev } = await import('./dev-run.ts');
      // Exits outright: a sample that was interrupted may still be waiting for its time-out.
      await runDev(options).catch((error: unknown) => {
        console.error(`error: ${errorMessage(error)}`);
        process.exit(1);
      });
      process.exit(0);
    });
}
