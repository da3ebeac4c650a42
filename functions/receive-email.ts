import { app } from '@azure/functions';
import { WEBHOOKS } from '../shared/webhooks/contract.ts';
import { ringWebhook } from '../shared/wiring/webhooks.ts';

app.http('receiveEmail', ringWebhook(WEBHOOKS.receiveEmail));
