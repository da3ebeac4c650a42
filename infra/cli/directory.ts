import type { Command } from 'commander';
import type { RebuildOptions } from './directory-rebuild.ts';
import { azureLoginOption, dataOptions } from './target-options.ts';

export function registerDirectory(program: Command): void {
  const [data, noData] = dataOptions();
  program
    .command('directory')
    .description('work on the directory of numbers and addresses')
    .command('rebuild')
    .description('read every customer from Business Central again; pops go on meanwhile')
    .addOption(data)
    .addOption(noData)
    .addOption(azureLoginOption())
    .option('--json', 'print JSON')
    .action(async (options: RebuildOptions) => (await import('./directory-rebuild.ts')).runRebuild(options));
}
