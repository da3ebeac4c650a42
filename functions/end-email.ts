import { app } from '@azure/functions';
import { WEBHOOKS } from '../shared/webhooks/contract.ts';
import { endWebhook } from '../shared/wiring/webhooks.ts';

app.http('endEmail', endWebhook(WEBHOOKS.endEmail));
