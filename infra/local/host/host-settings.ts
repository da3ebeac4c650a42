import { z } from 'zod';
import hostJson from '../../../host.json' with { type: 'json' };

const timeSpanMs = z
  .string()
  .regex(/^\d+:\d\d:\d\d(\.\d+)?$/, 'expected hh:mm:ss')
  .transform((text) => text.split(':').reduce((total, part) => total * 60 + Number(part), 0) * 1000);

const queueSettings = z.object({
  messageEncoding: z.enum(['base64', 'none']).default('base64'),
  batchSize: z.coerce.number().int().min(1).max(32).default(16),
  newBatchThreshold: z.coerce.number().int().min(0).default(8),
  maxDequeueCount: z.coerce.number().int().min(1).default(5),
  visibilityTimeout: timeSpanMs.default(0),
  maxPollingInterval: timeSpanMs.default(60_000),
});

/** `extensions.queues` of `host.json`, with time spans in milliseconds. */
export type QueueSettings = z.infer<typeof queueSettings>;

export const routePrefix: string = hostJson.extensions.http.routePrefix;

/** As on Azure, an `AzureFunctionsJobHost__extensions__queues__<name>` setting wins over the file. */
export function readQueueSettings(): QueueSettings {
  const values: Record<string, unknown> = { ...hostJson.extensions.queues };
  for (const name of Object.keys(queueSettings.shape)) {
    values[name] = process.env[`AzureFunctionsJobHost__extensions__queues__${name}`] ?? values[name];
  }
  const parsed = queueSettings.safeParse(values);
  if (!parsed.success) throw new Error(`The queue settings of host.json are wrong:\n${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

export function requireSetting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`the setting ${name} is not defined`);
  return value;
}

/** Replaces each `%NAME%` in a trigger option by that app setting. */
export function expandSettings(text: string): string {
  return text.replaceAll(/%([^%]+)%/g, (_match, name: string) => requireSetting(name));
}
