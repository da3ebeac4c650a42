import { app } from '@azure/functions';
import { FAULT_CODE_QUEUE } from '../shared/fault-codes/queue-name.ts';
import { onMessage } from '../shared/wiring/invocation.ts';

app.storageQueue('runFaultCodeJob', {
  queueName: FAULT_CODE_QUEUE,
  connection: 'AzureWebJobsStorage',
  handler: onMessage(async (platform, message) =>
    (await import('../shared/wiring/fault-codes.ts')).faultCodesOf(platform).onMessage(message),
  ),
});
