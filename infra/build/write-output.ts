import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/**
 * Makes the folder hold exactly these files. Unchanged ones are not touched, because a running app
 * loads its chunks on first use and a second `npm start` builds into the same folder.
 */
export async function writeOutput(directory: string, files: { path: string; contents: Uint8Array }[]): Promise<void> {
  const wanted = new Map(files.map(({ path, contents }) => [path, contents]));
  // Makes the folder load as ES modules wherever it is put.
  wanted.set(join(directory, 'package.json'), Buffer.from('{ "type": "module" }\n'));

  for (const [path, contents] of wanted) {
    const present = await readFile(path).catch(() => undefined);
    if (present?.equals(contents)) continue;
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, contents);
  }
  for (const entry of await readdir(directory, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile() && !wanted.has(path)) await rm(path, { force: true });
  }
}
