import { app } from '@azure/functions';
import { QUEUES } from '../shared/adapters/storage/queue-names.ts';
import { onMessage } from '../shared/wiring/invocation.ts';
import { loadSync } from '../shared/wiring/load-sync.ts';

app.storageQueue('recoverPoisoned', {
  queueName: `${QUEUES.sync}-poison`,
  connection: 'AzureWebJobsStorage',
  handler: onMessage(async (platform, message) => (await loadSync(platform)).notePoisoned(message)),
});
