import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import type { Environment } from '../local/environment.ts';
import { errorMessage } from '../local/error-message.ts';
import { parseJson } from '../local/host/http-exchange.ts';
import type { HostKeys } from '../local/host/protocol.ts';
import { generateKeys } from '../local/keys.ts';

export interface DataFolder {
  path: string;
  /** The same at every start, so that scripts and sign-ins keep working. */
  keys: HostKeys;
  /** Writes `local.json`, which tells scripts that all is ready and where it is. */
  announce(environment: Environment): Promise<string>;
  release(): Promise<void>;
}

const savedKeys = z.object({ functionKey: z.string().min(1), masterKey: z.string().min(1) });

function isAlive(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Two runs on one folder would overwrite each other's data. The lock of a run that was killed is taken over. */
async function lock(lockFile: string): Promise<void> {
  try {
    await writeFile(lockFile, String(process.pid), { flag: 'wx' });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EEXIST') throw cause;
    const owner = Number(await readFile(lockFile, 'utf8'));
    if (isAlive(owner)) {
      const advice = `Stop it or choose another folder with --data. If it is not bc-dialer, delete ${lockFile}.`;
      throw new Error(`it is in use by process ${owner}. ${advice}`, { cause });
    }
    await rm(lockFile, { force: true });
    await lock(lockFile);
  }
}

async function writeJson(path: string, value: unknown): Promise<void> {
  // Renamed into place, so that a script that polls for the file never reads half of it.
  await writeFile(`${path}.new`, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600 });
  await rename(`${path}.new`, path);
}

async function keepKeys(path: string): Promise<HostKeys> {
  const keys = savedKeys.safeParse(parseJson(await readFile(path, 'utf8').catch(() => ''))).data ?? generateKeys();
  await writeJson(path, keys);
  return keys;
}

export async function openDataFolder(folder: string): Promise<DataFolder> {
  const path = resolve(folder);
  const [lockFile, localFile] = [join(path, 'dev.pid'), join(path, 'local.json')];
  try {
    await mkdir(path, { recursive: true });
    await lock(lockFile);
    await rm(localFile, { force: true });
  } catch (cause) {
    throw new Error(`Cannot use the data folder ${path}: ${errorMessage(cause)}`, { cause });
  }
  return {
    path,
    keys: await keepKeys(join(path, 'keys.json')),
    async announce(environment) {
      const { appUrl, functionKey, masterKey, storageConnectionString, businessCentral, nextiva } = environment;
      const { url, companyUrl, token } = businessCentral;
      await writeJson(localFile, {
        appUrl,
        functionKey,
        masterKey,
        storageConnectionString,
        businessCentral: { url, companyUrl, token },
        nextiva: { url: nextiva.url },
        settings: environment.localSettings,
      });
      return localFile;
    },
    async release() {
      await rm(localFile, { force: true });
      await rm(lockFile, { force: true });
    },
  };
}
