import { TableClient } from '@azure/data-tables';
import type { TokenCredential } from '@azure/identity';
import { onceSuccessful } from '../../basics/once.ts';
import type { Settings } from '../../settings/settings.ts';
import { locateService } from './account.ts';
import { createAzureTable } from './azure-table.ts';
import { QUICK_RETRIES } from './storage-failure.ts';
import type { Storage } from './storage.ts';

async function connectTable(settings: Settings, name: string, credential?: TokenCredential): Promise<TableClient> {
  const service = await locateService(settings, 'table', credential);
  if ('url' in service) return new TableClient(service.url, name, service.credential, { retryOptions: QUICK_RETRIES });
  return TableClient.fromConnectionString(service.connectionString, name, {
    retryOptions: QUICK_RETRIES,
    allowInsecureConnection: /UseDevelopmentStorage=true|TableEndpoint=http:/i.test(service.connectionString),
  });
}

/**
 * The blob and queue SDKs load at their first use, so a known caller's pop never waits for them.
 * `credential` takes the place of the managed identity.
 */
export function createAzureStorage(settings: Settings, credential?: TokenCredential): Storage {
  const blobs = onceSuccessful(async () => (await import('./azure-blobs.ts')).connectBlobs(settings, credential));
  const tables = new Map<string, () => Promise<TableClient>>();
  return {
    table(name, shape) {
      const connect = tables.get(name) ?? onceSuccessful(() => connectTable(settings, name, credential));
      tables.set(name, connect);
      return createAzureTable(name, connect, shape);
    },
    queue(name) {
      const queue = onceSuccessful(async () =>
        (await import('./azure-queue.ts')).connectQueue(settings, name, credential),
      );
      return { send: async (message, delayMs) => (await queue()).send(message, delayMs) };
    },
    blobs: {
      write: async (name, contentType, content) => (await blobs()).write(name, contentType, content),
      read: async (name, range) => (await blobs()).read(name, range),
      removeAll: async (prefix) => (await blobs()).removeAll(prefix),
    },
  };
}
