// Every route of the console. There is no other way in, so none is without the guard.
import { interactionRoutes } from './api/interactions.ts';
import { contentRoutes } from './content.ts';
import { auditRoutes } from './pages/audit.tsx';
import { faultCodeRoutes } from './pages/fault-codes.tsx';
import type { Route } from './route.ts';

export const ROUTES: Route[] = [...interactionRoutes, ...contentRoutes, ...auditRoutes, ...faultCodeRoutes];
