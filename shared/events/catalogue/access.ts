import type { EventDefinitions } from './event-definition.ts';

export const accessEvents = {} as const satisfies EventDefinitions;
