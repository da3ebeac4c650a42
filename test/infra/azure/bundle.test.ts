// Holds the template and the alerts against the functions that the real bundle registers.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Cron } from 'croner';
import { beforeAll, expect, it } from 'vitest';
import { compileRoute } from '../../../infra/local/host/route-template.ts';
import { SCHEDULES } from '../../../shared/settings/schedules.ts';
import { builtApp } from '../../support/builds.ts';
import { alerts } from '../portal/sources.ts';
import { deployment } from './deployment.ts';

interface Trigger {
  name: string;
  type: string;
  route?: string;
  schedule?: string;
  queueName?: string;
  connection?: string;
}

const { settings, namesOf } = deployment('first');
let triggers: Trigger[];

async function triggersWith(env: Record<string, string>): Promise<Trigger[]> {
  const args = ['--import', 'tsx', 'test/infra/azure/list-triggers.ts', await builtApp()];
  return JSON.parse((await promisify(execFile)(process.execPath, args, { env })).stdout);
}

/** Each timer's schedule, once the host has replaced `%NAME%` by that setting. */
function schedulesOf(registered: Trigger[], given: Record<string, string>) {
  const expand = (text: string) => text.replace(/%(\w+)%/, (_match, name: string) => given[name] ?? 'not defined');
  return Object.fromEntries(registered.flatMap(({ name, schedule }) => (schedule ? [[name, expand(schedule)]] : [])));
}

beforeAll(async () => {
  triggers = await triggersWith(settings);
});

it('creates every queue that a function reads, its poison queue, and no other', () => {
  const workers = triggers.filter(({ type }) => type === 'queueTrigger');
  const needed = workers.flatMap(({ queueName }) => [queueName, `${queueName!.replace(/-poison$/, '')}-poison`]);
  expect(new Set(namesOf('queues'))).toEqual(new Set(needed));
  for (const { connection } of workers) expect(settings).toHaveProperty(`${connection}__accountName`);
});

it('gives every timer its schedule', () => {
  expect(schedulesOf(triggers, settings)).toEqual({ ...SCHEDULES, syncFaultCodes: settings.FAQ_SCHEDULE });
});

it('passes a chosen schedule on to its timer', async () => {
  const chosen = deployment('later').settings;
  expect(schedulesOf(await triggersWith(chosen), chosen).syncArtifacts).toBe('0 */2 * * * *');
});

it('watches every timer for silence, and allows each at least two periods', () => {
  const { query } = alerts.find(({ name }) => name === 'timer-silent')!;
  const watched = [...query.matchAll(/'(\w+)', (\d+)m/g)].map(
    ([, timer, minutes]) => [timer!, Number(minutes)] as const,
  );
  const schedules = schedulesOf(triggers, settings);
  // The daily timer has an alert of its own, `fault-codes-stale`.
  expect([...watched.map(([timer]) => timer), 'syncFaultCodes'].toSorted()).toEqual(Object.keys(schedules).toSorted());
  for (const [timer, minutes] of watched) {
    const [one, , three] = new Cron(schedules[timer]!, { utcOffset: 0 }).nextRuns(3, new Date(0));
    expect(minutes * 60_000).toBeGreaterThanOrEqual(Number(three) - Number(one));
  }
});

it('lets no other route take the requests of the health route', () => {
  const matching = triggers
    .filter(({ type, name, route }) => type === 'httpTrigger' && compileRoute(route ?? name)(['api', 'health']))
    .map(({ name }) => name.toUpperCase());
  // Azure tries routes in the order of the functions' names.
  expect(matching.toSorted()[0]).toBe('HEALTH');
});
