// Checks the registered functions as Azure's host does. A function in error is left out; the others still run.
import { z } from 'zod';
import { errorMessage } from '../error-message.ts';
import { expandSettings, requireSetting, routePrefix } from './host-settings.ts';
import { compileRoute, type RouteMatcher } from './route-template.ts';
import { checkSchedule, type TimerFunction } from './timers.ts';
import type { AppFunction } from './worker.ts';

const httpTrigger = z.object({
  route: z.string().optional(),
  methods: z.array(z.string().toUpperCase()),
  authLevel: z.enum(['anonymous', 'function', 'admin']),
});
const timerTrigger = z.object({ schedule: z.string(), runOnStartup: z.boolean().default(false) });
const queueTrigger = z.object({ queueName: z.string(), connection: z.string().optional() });

export interface HttpFunction extends AppFunction, z.infer<typeof httpTrigger> {
  match: RouteMatcher;
}

export interface QueueFunction extends AppFunction {
  queueName: string;
  connectionString: string;
}

export interface FunctionIndex {
  /** In the order in which routes are tried. */
  http: HttpFunction[];
  timers: TimerFunction[];
  queues: QueueFunction[];
  problems: string[];
}

function toHttpFunction(appFunction: AppFunction, earlier: HttpFunction[]): HttpFunction {
  const { route: template = appFunction.name, methods, authLevel } = httpTrigger.parse(appFunction.trigger);
  const route = template.replaceAll(/^\/+|\/+$/g, '').toLowerCase();
  if (/^(admin|runtime)/.test(route)) throw new Error('a route may not begin with "admin" or "runtime"');
  const rival = earlier.find((other) => other.route === route && other.methods.some((one) => methods.includes(one)));
  if (rival) throw new Error(`its route conflicts with that of ${rival.name}`);
  return { ...appFunction, route, methods, authLevel, match: compileRoute(`${routePrefix}/${template}`) };
}

function add(index: FunctionIndex, appFunction: AppFunction): void {
  const { name, trigger, bindings, retryOptions } = appFunction;
  if (!/^[a-z][\w-]{0,127}$/i.test(name) || name.toLowerCase() === 'host') throw new Error('its name is not valid');
  if (retryOptions || Object.values(bindings).some((binding) => binding !== trigger && binding.type !== 'http')) {
    throw new Error('the local host supports neither retry policies nor extra bindings');
  }
  if (trigger.type === 'httpTrigger') {
    index.http.push(toHttpFunction(appFunction, index.http));
  } else if (trigger.type === 'timerTrigger') {
    const { schedule, runOnStartup } = timerTrigger.parse(trigger);
    index.timers.push({ ...appFunction, runOnStartup, schedule: checkSchedule(expandSettings(schedule)) });
  } else if (trigger.type === 'queueTrigger') {
    const { queueName, connection } = queueTrigger.parse(trigger);
    const connectionString = requireSetting(connection || 'AzureWebJobsStorage');
    index.queues.push({ ...appFunction, queueName: expandSettings(queueName).toLowerCase(), connectionString });
  } else {
    throw new Error(`the local host does not support ${trigger.type}`);
  }
}

export function indexFunctions(functions: AppFunction[]): FunctionIndex {
  const index: FunctionIndex = { http: [], timers: [], queues: [], problems: [] };
  // .NET ignores case by comparing in upper case, which puts `_` after the letters.
  for (const appFunction of functions.toSorted((a, b) => (a.name.toUpperCase() < b.name.toUpperCase() ? -1 : 1))) {
    try {
      add(index, appFunction);
    } catch (error) {
      index.problems.push(`The function ${appFunction.name} is in error: ${errorMessage(error)}.`);
    }
  }
  return index;
}
