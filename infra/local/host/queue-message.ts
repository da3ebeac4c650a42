// What happens to one received queue message: decode, invoke, then delete, release or poison.
import type { DequeuedMessageItem, QueueClient } from '@azure/storage-queue';
import { errorMessage } from '../error-message.ts';
import type { QueueSettings } from './host-settings.ts';
import { logHost } from './log.ts';
import type { AppFunction } from './worker.ts';

export interface QueueListener {
  appFunction: AppFunction;
  queue: QueueClient;
  /** A poison queue has none of its own, so its failed messages keep returning. */
  poisonQueue?: QueueClient;
  settings: QueueSettings;
  visibilitySeconds: number;
  /** Fires when the host will wait no longer for handlers. Their messages are then handed back. */
  abandoned: AbortSignal;
}

const base64 = /^(?:[a-z\d+/]{4})*(?:[a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i;

function decode(text: string, { messageEncoding }: QueueSettings): string | undefined {
  if (messageEncoding === 'none') return text;
  return base64.test(text) ? Buffer.from(text, 'base64').toString() : undefined;
}

function invoke(
  listener: QueueListener,
  message: DequeuedMessageItem,
  text: string,
): Promise<'done' | 'failed' | 'abandoned'> {
  const { appFunction, abandoned } = listener;
  return new Promise((resolve) => {
    const abandon = (): void => resolve('abandoned');
    abandoned.addEventListener('abort', abandon);
    void appFunction
      .invoke(
        { string: text },
        {
          QueueTrigger: { string: text },
          DequeueCount: { int: message.dequeueCount },
          Id: { string: message.messageId },
          PopReceipt: { string: message.popReceipt },
          InsertionTime: { json: JSON.stringify(message.insertedOn) },
          ExpirationTime: { json: JSON.stringify(message.expiresOn) },
          NextVisibleTime: { json: JSON.stringify(message.nextVisibleOn) },
        },
      )
      .then(
        () => resolve('done'),
        () => resolve('failed'),
      )
      .finally(() => abandoned.removeEventListener('abort', abandon));
  });
}

/** Never rejects: a message that could not be settled comes back when its hiding ends. */
export async function processMessage(listener: QueueListener, message: DequeuedMessageItem): Promise<void> {
  const { appFunction, queue, poisonQueue, settings, visibilitySeconds } = listener;
  const { messageId, messageText, dequeueCount } = message;
  let { popReceipt } = message;

  const warn = (text: string): void => logHost('warning', text, appFunction.name);
  const warnOfStorage = (error: unknown): void =>
    warn(`Could not update message ${messageId} of ${queue.name}: ${errorMessage(error)}`);

  async function hideFor(seconds: number): Promise<void> {
    popReceipt = (await queue.updateMessage(messageId, popReceipt, messageText, seconds)).popReceipt ?? popReceipt;
  }

  async function poison(reason: string): Promise<void> {
    if (!poisonQueue) return hideFor(Math.ceil(settings.visibilityTimeout / 1000));
    warn(`${reason} Moving message to queue '${poisonQueue.name}'.`);
    await poisonQueue.createIfNotExists();
    await poisonQueue.sendMessage(messageText);
    await queue.deleteMessage(messageId, popReceipt);
  }

  try {
    const exhausted = `Message has reached MaxDequeueCount of ${settings.maxDequeueCount}.`;
    const text = decode(messageText, settings);
    if (text === undefined) return await poison('Message is not base64.');
    if (poisonQueue && dequeueCount > settings.maxDequeueCount) return await poison(exhausted);

    // Each renewal changes the receipt, so renewals run in turn and end before the message is settled.
    let renewals = Promise.resolve();
    const renewing = setInterval(() => {
      renewals = renewals.then(() => hideFor(visibilitySeconds)).catch(warnOfStorage);
    }, visibilitySeconds * 500);
    const outcome = await invoke(listener, message, text);
    clearInterval(renewing);
    await renewals;

    if (outcome === 'done') await queue.deleteMessage(messageId, popReceipt);
    else if (outcome === 'abandoned') await hideFor(0);
    else if (dequeueCount >= settings.maxDequeueCount) await poison(exhausted);
    else await hideFor(Math.ceil(settings.visibilityTimeout / 1000));
  } catch (error) {
    warnOfStorage(error);
  }
}
