// Every event the app logs. Ids are stable: alerts and operators' queries depend on them.
import { accessEvents } from './access.ts';
import { faultCodeEvents } from './fault-codes.ts';
import { platformEvents } from './platform.ts';
import { screenPopEvents } from './screen-pop.ts';
import { syncEvents } from './sync.ts';

export const EVENTS = { ...platformEvents, ...screenPopEvents, ...syncEvents, ...accessEvents, ...faultCodeEvents };

export type EventId = keyof typeof EVENTS;

export type EventFields<Id extends EventId> = Partial<
  Record<(typeof EVENTS)[Id]['fields'][number], string | number | boolean | undefined>
>;
