// Every route of the console. There is no other way in, so none is without the guard.
import { configurationRoutes } from './api/configuration.ts';
import { interactionRoutes } from './api/interactions.ts';
import { openApiRoutes } from './api/openapi.ts';
import { contentRoutes } from './content.ts';
import { activityRoutes } from './pages/activity.tsx';
import { auditRoutes } from './pages/audit.tsx';
import { callRoutes } from './pages/call.tsx';
import { checkRoutes } from './pages/checks.tsx';
import { directoryRoutes } from './pages/directory.tsx';
import { editUserRoutes } from './pages/edit-user.tsx';
import { eraseRoutes } from './pages/erase.tsx';
import { errorRoutes } from './pages/errors.tsx';
import { faultCodeRoutes } from './pages/fault-codes.tsx';
import { logRoutes } from './pages/logs.tsx';
import { nextivaRoutes } from './pages/nextiva.tsx';
import { overviewRoutes } from './pages/overview.tsx';
import { ringRoutes } from './pages/ring.tsx';
import { settingsRoutes } from './pages/settings.tsx';
import { syncActionRoutes } from './pages/sync-actions.tsx';
import { timelineRoutes } from './pages/timeline.tsx';
import { userRoutes } from './pages/users.tsx';
import type { Route } from './route.ts';

export const ROUTES: Route[] = [
  configurationRoutes,
  interactionRoutes,
  openApiRoutes,
  contentRoutes,
  activityRoutes,
  auditRoutes,
  callRoutes,
  checkRoutes,
  directoryRoutes,
  editUserRoutes,
  eraseRoutes,
  errorRoutes,
  faultCodeRoutes,
  logRoutes,
  nextivaRoutes,
  overviewRoutes,
  ringRoutes,
  settingsRoutes,
  syncActionRoutes,
  timelineRoutes,
  userRoutes,
].flat();
