// Builds on first use, into a folder of this run's own, so that runs side by side do not disturb each other.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { buildBundle, buildCli, buildHost, projectDirectory } from '../../infra/build/bundle.ts';

/** Vitest's workers inherit the folder through the environment. It is in the project so that `azurite` resolves. */
export function runDirectory() {
  if (!process.env.BC_DIALER_TEST_BUILDS) {
    const parent = join(projectDirectory, '.cache');
    mkdirSync(parent, { recursive: true });
    const directory = mkdtempSync(join(parent, 'test-run-'));
    process.once('exit', () => rmSync(directory, { recursive: true, force: true }));
    process.env.BC_DIALER_TEST_BUILDS = directory;
  }
  return process.env.BC_DIALER_TEST_BUILDS;
}

async function buildOnce(name: string, build: (directory: string) => Promise<unknown>) {
  const directory = join(runDirectory(), name);
  if (!existsSync(directory)) {
    // The rename is atomic: of two workers that get here together, both end up with one whole build.
    const draft = `${directory}-${randomUUID()}`;
    await build(draft);
    await rename(draft, directory).catch((error: unknown) => {
      if (!existsSync(directory)) throw error;
    });
  }
  return directory;
}

/** The path of the built app: the product, or the functions that another entry registers. */
export async function builtApp(entry?: string) {
  const name = entry ? `app-${basename(entry)}-${createHash('sha256').update(entry).digest('hex').slice(0, 8)}` : 'app';
  return join(await buildOnce(name, (outDirectory) => buildBundle({ outDirectory, entry })), 'index.js');
}

export async function builtHost() {
  return join(await buildOnce('host', buildHost), 'host.js');
}

/** The path of the built `bc-dialer` command. Its `dev` command also needs `builtApp()`. */
export async function builtCli() {
  return join(await buildOnce('cli', buildCli), 'index.js');
}
