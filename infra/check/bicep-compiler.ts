import { join } from 'node:path';
import { restorePackage } from './nuget.ts';
import { type ProgramResult, runProgram } from './run-program.ts';

const systems: Partial<Record<NodeJS.Platform, string>> = { linux: 'linux', darwin: 'osx', win32: 'win' };

export type BicepCompiler = (args: string[], variables?: NodeJS.ProcessEnv) => Promise<ProgramResult>;

/** Restores the Bicep compiler. A run that warns counts as failed. */
export async function restoreBicepCompiler(): Promise<BicepCompiler> {
  const system = systems[process.platform];
  if (!system) throw new Error(`CANNOT RUN Bicep on ${process.platform}, so nothing was checked.`);
  const folder = await restorePackage(`Azure.Bicep.CommandLine.${system}-${process.arch}`, '0.49.2');
  const program = join(folder, 'tools', system === 'win' ? 'bicep.exe' : 'bicep');

  return async (args, variables) => {
    const result = await runProgram(program, args, variables);
    // Bicep only warns about a wrong property, and has no switch that makes its own warnings errors.
    return { ...result, succeeded: result.succeeded && result.stderr.trim() === '', output: result.stderr.trim() };
  };
}
