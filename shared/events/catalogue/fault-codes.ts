import type { EventDefinitions } from './event-definition.ts';

export const faultCodeEvents = {} as const satisfies EventDefinitions;
