import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import manifest from '../../package.json' with { type: 'json' };
import { buildBundle, projectDirectory } from './bundle.ts';

// A fixed time makes the same sources give the same zip.
const fileTime = new Date(2000, 0, 1);

/** Builds the zip that Azure runs: the bundle, `host.json` and a `package.json` that names the entry point. */
export async function buildDeploymentZip(entry?: string): Promise<Uint8Array> {
  const outDirectory = await mkdtemp(join(tmpdir(), 'bc-dialer-package-'));
  try {
    const { inputs, outputs } = await buildBundle({ outDirectory, entry });
    const strays = Object.keys(inputs).filter((path) => path.startsWith('infra/'));
    if (strays.length > 0) throw new Error(`The app must not import from infra/: ${strays.join(', ')}`);

    const { name, version, type, main } = manifest;
    const files: Record<string, Uint8Array> = {
      'host.json': await readFile(join(projectDirectory, 'host.json')),
      'package.json': strToU8(JSON.stringify({ name, version, type, main }, null, 2)),
    };
    for (const output of Object.keys(outputs).sort()) {
      const path = resolve(projectDirectory, output);
      files[`dist/app/${relative(outDirectory, path).replaceAll('\\', '/')}`] = await readFile(path);
    }
    return zipSync(files, { level: 9, mtime: fileTime });
  } finally {
    await rm(outDirectory, { recursive: true, force: true });
  }
}
