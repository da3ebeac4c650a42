import type { TokenCredential } from '@azure/identity';
import { QueueClient } from '@azure/storage-queue';
import type { Settings } from '../../settings/settings.ts';
import { locateService } from './account.ts';
import { creatingIfMissing, QUICK_RETRIES, storageOutage, timeLimit } from './storage-failure.ts';
import { FORMAT_VERSION, type Queue } from './storage.ts';

const MAX_MESSAGE_BYTES = 48 * 1024;

export async function connectQueue(
  settings: Settings,
  name: string,
  credential?: TokenCredential,
): Promise<Queue<object>> {
  const options = { retryOptions: QUICK_RETRIES };
  const service = await locateService(settings, 'queue', credential);
  const client =
    'connectionString' in service
      ? new QueueClient(service.connectionString, name, options)
      : new QueueClient(`${service.url}/${name}`, service.credential, options);

  return {
    async send(message, delayMs = 0) {
      const bytes = Buffer.from(JSON.stringify({ v: FORMAT_VERSION, ...message }));
      if (bytes.length > MAX_MESSAGE_BYTES) throw new RangeError('A queue message holds at most 48 KiB.');
      const visibilityTimeout = Math.max(0, Math.ceil(delayMs / 1000));
      try {
        // The queue trigger expects base64, and sets anything else aside as poison.
        await creatingIfMissing(
          () => client.sendMessage(bytes.toString('base64'), { visibilityTimeout, ...timeLimit() }),
          () => client.createIfNotExists(timeLimit()),
        );
      } catch (error) {
        throw storageOutage(`sending to queue ${name}`, error);
      }
    },
  };
}
