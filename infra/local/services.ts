// Everything the app talks to: storage and the stand-ins.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { startAzurite, type Azurite } from './azurite.ts';
import { portBeside } from './ports.ts';
import { standInStarters } from './stand-ins.ts';
import type { StandIn } from './stand-ins/stand-in.ts';

export type StandIns = { [Name in keyof typeof standInStarters]: Awaited<ReturnType<(typeof standInStarters)[Name]>> };

export interface ServiceOptions {
  /** The app's port, from which the others follow. 0 picks free ports for everything. */
  port: number;
  /** Where data is kept between runs. Without it, data lives in memory. */
  dataDirectory?: string;
  samples: boolean;
}

export interface Services {
  standIns: StandIns;
  azurite: Azurite;
  /** The app settings that point the app at these services. */
  settings: Record<string, string>;
  stop(): Promise<void>;
}

const firstStandInDistance = 100;
const firstStorageDistance = 110;

export async function startServices({ port, dataDirectory, samples }: ServiceOptions): Promise<Services> {
  const stops: (() => Promise<void>)[] = [];
  async function stop(): Promise<void> {
    const results = await Promise.allSettled(stops.splice(0).map((stopOne) => stopOne()));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  async function folderFor(name: string): Promise<string | undefined> {
    if (!dataDirectory) return undefined;
    const folder = join(dataDirectory, name.replaceAll(/[A-Z]/g, '-$&').toLowerCase());
    await mkdir(folder, { recursive: true });
    return folder;
  }

  async function startStorage(): Promise<Azurite> {
    const ports = {
      blob: await portBeside(port, firstStorageDistance),
      queue: await portBeside(port, firstStorageDistance + 1),
      table: await portBeside(port, firstStorageDistance + 2),
    };
    const azurite = await startAzurite({ dataDirectory: await folderFor('azurite'), ports });
    stops.push(() => azurite.stop());
    return azurite;
  }

  const storage = startStorage();
  const starting = Object.entries(standInStarters).map(async ([name, start], index): Promise<[string, StandIn]> => {
    const standIn = await start({
      port: await portBeside(port, firstStandInDistance + index),
      dataDirectory: await folderFor(name),
      samples,
    });
    stops.push(() => standIn.close());
    return [name, standIn];
  });

  // Waits for the slowest even after a failure, so that all that did start can be stopped.
  await Promise.allSettled([storage, ...starting]);
  try {
    const [azurite, started] = [await storage, await Promise.all(starting)];
    const settings = Object.fromEntries(started.flatMap(([, standIn]) => Object.entries(standIn.settings)));
    settings.AzureWebJobsStorage = azurite.connectionString;
    return { standIns: Object.fromEntries(started) as StandIns, azurite, settings, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
