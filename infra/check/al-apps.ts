import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';

const manifestSchema = z.object({
  name: z.string(),
  platform: z.string().optional(),
  application: z.string().optional(),
  dependencies: z.array(z.object({ name: z.string() })).default([]),
});

export interface AlApp {
  folder: string;
  name: string;
  /** The names of the apps it is compiled against. */
  needs: string[];
  /** Declarations that stand in for an app we do not have; these are never published. */
  isSymbols: boolean;
}

/** Finds every folder below `root` that holds an `app.json`. */
export async function findAlApps(root: string): Promise<AlApp[]> {
  const manifests = (await readdir(root, { recursive: true })).filter((path) => basename(path) === 'app.json');
  return Promise.all(
    manifests.sort().map(async (path) => {
      const manifest = manifestSchema.parse(JSON.parse(await readFile(join(root, path), 'utf8')));
      const folder = join(root, dirname(path));
      const needs = [
        ...(manifest.platform ? ['System'] : []),
        ...(manifest.application ? ['Application'] : []),
        ...manifest.dependencies.map(({ name }) => name),
      ];
      return { folder, name: manifest.name, needs, isSymbols: folder.endsWith('symbols') };
    }),
  );
}

/** The apps that `app` is compiled against. */
export function dependenciesOf(app: AlApp, apps: readonly AlApp[]): AlApp[] {
  return app.needs.map((name) => {
    const [found, ...others] = apps.filter((candidate) => candidate.name === name);
    if (!found) throw new Error(`${app.folder} needs an app named "${name}", and no app.json has that name.`);
    if (others.length > 0) throw new Error(`Several apps are named "${name}". Keep its declarations in one folder.`);
    return found;
  });
}
