import { app } from '@azure/functions';
import { QUEUES } from '../shared/adapters/storage/queue-names.ts';
import { onMessage } from '../shared/wiring/invocation.ts';
import { popsOf } from '../shared/wiring/screen-pop.ts';

app.storageQueue('createCustomer', {
  queueName: QUEUES.creation,
  connection: 'AzureWebJobsStorage',
  handler: onMessage((platform, message) => popsOf(platform).worker.work(message)),
});
