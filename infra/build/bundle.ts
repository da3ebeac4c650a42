import { chmod, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { build, type BuildOptions, type Metafile } from 'esbuild';

export const projectDirectory = resolve(import.meta.dirname, '../..');

/** Files with these endings are imported as text. */
export const textExtensions = ['.css', '.client.js'];

export interface BundleOptions {
  /** Emptied first. The app's entry point becomes `index.js` in it. */
  outDirectory: string;
  /** Absolute, or relative to the project. Another entry can import `functions/index.ts` and add functions. */
  entry?: string;
  /** Turn off for readable stack traces and profiles. */
  minify?: boolean;
}

// Bundled CommonJS libraries call `require` for Node's own modules and for the worker's `@azure/functions-core`.
const requireBanner =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

async function bundle(outDirectory: string, options: BuildOptions): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: projectDirectory,
    outdir: outDirectory,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    banner: { js: requireBanner },
    loader: Object.fromEntries(textExtensions.map((extension) => [extension, 'text'])),
    logLevel: 'warning',
    ...options,
    metafile: true,
  });
  // Makes the folder load as ES modules wherever it is put.
  await writeFile(resolve(projectDirectory, outDirectory, 'package.json'), '{ "type": "module" }\n');
  return metafile;
}

/** Builds the deployable app. Each dynamic import becomes a chunk that loads on first use. */
export async function buildBundle({
  outDirectory,
  entry = 'functions/index.ts',
  minify = true,
}: BundleOptions): Promise<Metafile> {
  await rm(resolve(projectDirectory, outDirectory), { recursive: true, force: true });
  return bundle(outDirectory, {
    entryPoints: { index: resolve(projectDirectory, entry) },
    chunkNames: 'chunks/[name]-[hash]',
    external: ['@azure/functions-core'],
    minify,
  });
}

/** Builds the local host's process entry as `host.js`. */
export async function buildHost(outDirectory: string): Promise<void> {
  await bundle(outDirectory, { entryPoints: { host: 'infra/local/host/main.ts' }, minify: true });
}

/** Builds the `bc-dialer` command as `index.js`, with the local host beside it. It expects the app in `../app`. */
export async function buildCli(outDirectory: string): Promise<void> {
  const directory = resolve(projectDirectory, outDirectory);
  await rm(directory, { recursive: true, force: true });
  await bundle(directory, { entryPoints: { index: 'infra/cli/index.ts' }, external: ['azurite'], minify: true });
  await buildHost(directory);
  await chmod(join(directory, 'index.js'), 0o755);
}
