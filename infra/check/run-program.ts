import { execFile } from 'node:child_process';

export interface ProgramResult {
  succeeded: boolean;
  stdout: string;
  stderr: string;
  /** Both streams, for showing to a person. */
  output: string;
}

const quietDotnet = {
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: 'true',
  DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
  DOTNET_NOLOGO: '1',
  BICEP_TELEMETRY_OPTOUT: '1',
  // The checks look for words in the compilers' messages.
  DOTNET_CLI_UI_LANGUAGE: 'en',
};

/** Runs a .NET program to its end with telemetry off. Rejects only when it cannot start or is killed. */
export function runProgram(
  program: string,
  args: readonly string[],
  variables: NodeJS.ProcessEnv = {},
): Promise<ProgramResult> {
  const options = {
    env: { ...process.env, ...quietDotnet, ...variables },
    maxBuffer: 64 * 1024 * 1024,
    timeout: 600_000,
  };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      if (error && typeof error.code !== 'number') {
        reject(new Error(`CANNOT RUN ${program}, so nothing was checked: ${error.code ?? error.signal}`));
      } else {
        resolve({ succeeded: !error, stdout, stderr, output: `${stdout}${stderr}`.trim() });
      }
    });
  });
}
