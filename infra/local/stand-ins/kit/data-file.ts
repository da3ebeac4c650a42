import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';

interface DataFile<Data> {
  /** What an earlier run saved; `undefined` on a first start. */
  saved: Data | undefined;
  /** Replaces the file in one step, so a crash leaves the old or the new data. */
  save(data: Data): Promise<void>;
}

/** Opens a stand-in's JSON file. Without a directory, nothing is read or written. */
export async function openDataFile<Data>(
  directory: string | undefined,
  fileName: string,
  schema: z.ZodType<Data>,
): Promise<DataFile<Data>> {
  if (directory === undefined) return { saved: undefined, save: () => Promise.resolve() };
  const path = join(directory, fileName);
  let lastWrite = Promise.resolve();
  return {
    saved: await load(path, schema),
    save(data) {
      const text = JSON.stringify(data);
      const write = (): Promise<void> => replaceFile(path, text);
      lastWrite = lastWrite.then(write, write);
      return lastWrite;
    },
  };
}

async function load<Data>(path: string, schema: z.ZodType<Data>): Promise<Data | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(path, 'utf8')));
  } catch (cause) {
    if (cause instanceof Error && 'code' in cause && cause.code === 'ENOENT') return undefined;
    const reason = cause instanceof z.ZodError ? z.prettifyError(cause).slice(0, 500) : String(cause);
    throw new Error(`Cannot read ${path}. Mend it, or delete it to start afresh.\n${reason}`, { cause });
  }
}

async function replaceFile(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(`${path}.new`, text);
  await rename(`${path}.new`, path);
}
