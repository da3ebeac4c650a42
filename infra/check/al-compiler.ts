import { join } from 'node:path';
import { restorePackage } from './nuget.ts';
import { type ProgramResult, runProgram } from './run-program.ts';

const analyzers = ['CodeCop', 'UICop', 'PerTenantExtensionCop'];

interface AlBuild {
  folder: string;
  /** Holds the compiled apps that this one depends on. */
  packageCache: string;
  outFile: string;
  analyze: boolean;
}

export type AlCompiler = (build: AlBuild) => Promise<ProgramResult>;

/** Restores Microsoft's AL compiler. It treats warnings as errors. */
export async function restoreAlCompiler(): Promise<AlCompiler> {
  const folder = await restorePackage('Microsoft.Dynamics.BusinessCentral.Development.Tools', '18.1.43.24897');
  const runtimes = await runProgram('dotnet', ['--list-runtimes']);
  const major = ['10', '8'].find((version) => runtimes.stdout.includes(`Microsoft.NETCore.App ${version}.`));
  if (!major) throw new Error('CANNOT RUN the AL compiler, so nothing was checked. Install .NET 8 or 10.');
  const tools = join(folder, 'tools', `net${major}.0`, 'any');

  return (build) =>
    runProgram('dotnet', [
      join(tools, 'alc.dll'),
      `/project:${build.folder}`,
      `/packagecachepath:${build.packageCache}`,
      `/out:${build.outFile}`,
      '/warnaserror+',
      ...(build.analyze ? analyzers : []).map(
        (name) => `/analyzer:${join(tools, `Microsoft.Dynamics.Nav.${name}.dll`)}`,
      ),
    ]);
}
