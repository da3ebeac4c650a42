import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram } from './run-program.ts';

const cacheDirectory = join(import.meta.dirname, '../../.cache');

/** Gives the folder of a NuGet package, restoring it from the machine's own package sources the first time. */
export async function restorePackage(name: string, version: string): Promise<string> {
  const packages = join(cacheDirectory, 'nuget');
  const folder = join(packages, name.toLowerCase(), version);
  // NuGet writes this file last, so an interrupted restore is repeated.
  if (existsSync(join(folder, '.nupkg.metadata'))) return folder;

  console.log(`Restoring ${name} ${version}`);
  const { succeeded, output } = await runProgram('dotnet', [
    'restore',
    join(import.meta.dirname, 'compilers.csproj'),
    '--packages',
    packages,
    '--disable-build-servers',
    `-p:CompilerPackage=${name}`,
    `-p:CompilerVersion=${version}`,
    `-p:BaseIntermediateOutputPath=${join(cacheDirectory, 'restore', name)}/`,
  ]).catch((cause: unknown) => {
    throw new Error('CANNOT RUN dotnet, so nothing was checked. Install the .NET SDK, version 8 or later.', { cause });
  });
  if (!succeeded) throw new Error(`CANNOT RESTORE ${name} ${version}, so nothing was checked:\n${output}`);
  return folder;
}
