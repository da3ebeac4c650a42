import { z } from 'zod';
import { parseJson } from './host/http-exchange.ts';
import type { LogLine } from './host/protocol.ts';

const appEvent = z.looseObject({ event: z.string(), level: z.string().optional() });

/** One of the app's JSON log lines. */
export type AppEvent = z.infer<typeof appEvent>;

export function parseEvent({ source, text }: LogLine): AppEvent | undefined {
  return source === 'app' ? appEvent.safeParse(parseJson(text)).data : undefined;
}
