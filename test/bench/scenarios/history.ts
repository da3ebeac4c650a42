// Whether timers and first pages read more as logs pile up. Azurite scans for a range, so these are counts, not times.
import { MINUTE_MS } from '../../../shared/basics/clock.ts';
import { LOG_PATHS, sessionPath, timelinePath } from '../../../shared/console/paths.ts';
import { logIdOf } from '../../../shared/interactions/interaction.ts';
import { interactionsOf } from '../../../shared/wiring/interactions.ts';
import { awaitLinked, holdCalls } from '../rig/held-calls.ts';
import { addOldLogs, type OldCall } from '../rig/old-logs.ts';
import { whole } from '../rig/rows.ts';
import { addCalls } from '../rig/sample-data.ts';
import type { Scenario } from '../rig/scenario.ts';
import { describeReads } from '../rig/storage-counter.ts';
import { signInAsSupervisor, startWorld, succeeded, type World } from '../rig/world.ts';

const REGULAR_CALLS = 60;

/** A log that the app has finished, for the seeded ones to copy. */
async function finishOneCall(world: World) {
  const calls = addCalls(world, world.customers.slice(-1), 1);
  const { sessionid } = calls[0]!;
  await (
    await holdCalls(world, calls)
  )();
  const worker = await world.startHost({ queues: true });
  await awaitLinked(world, [sessionid]);
  await worker.stop();
  return (await interactionsOf(world.platform).store.get(logIdOf(sessionid)))!;
}

export const history: Scenario = async (bench) => {
  const [few, many] = bench.quick ? [400, 1000] : [1000, 50_000];
  const world = await startWorld(bench, { customers: 100, settings: { RETENTION_DAYS: '3650' } });
  const model = await finishOneCall(world);
  world.businessCentral.setLatency(0);

  // Newest first. One customer's history grows with the company's, and another's stays as it is.
  const [busiest, regular, ...others] = world.customers;
  const calls = Array.from({ length: many - 1 }, (_, index): OldCall => {
    const other = index < 2 * REGULAR_CALLS ? regular : others[(index >> 1) % others.length];
    const at = model.facts!.startedAt! - (index + 1) * MINUTE_MS;
    return { sessionid: `old-${index}`, at, customer: (index % 2 === 0 ? busiest : other)! };
  });

  const { host, during } = await world.startCountedHost();
  const user = await signInAsSupervisor(host);
  const page = (path: string, shows: OldCall) => async () => {
    const html = await (await succeeded(user(path))).text();
    if (!html.includes(sessionPath(shows.sessionid))) throw new Error(`${path} does not show its newest calls.`);
  };
  const works = Object.entries({
    'An idle sync timer': () => host.runTimer('syncArtifacts'),
    'An idle retention timer': () => host.runTimer('applyRetention'),
    'First page of the phone log': page(LOG_PATHS.phone, calls[0]!),
    [`First page of a timeline of ${REGULAR_CALLS} calls`]: page(timelinePath('customer', regular!.number), calls[1]!),
    'First page of a timeline of half of all calls': page(timelinePath('customer', busiest!.number), calls[0]!),
  });

  async function countAfter(added: OldCall[]) {
    let tenths = 0;
    await addOldLogs(world, model, added, (share) => {
      if (added.length > 10_000 && Math.floor(share * 10) > tenths) bench.progress(`${++tenths}0% of the logs seeded`);
    });
    // A first visit also records the user.
    await page(LOG_PATHS.phone, calls[0]!)();
    const counts = [];
    for (const [, work] of works) counts.push(describeReads(await during(work)));
    return counts;
  }

  const [small, large] = [await countAfter(calls.slice(0, few - 1)), await countAfter(calls.slice(few - 1))];
  return works.map(([name], index) => ({
    name: `${name}, ${whole(many)} against ${whole(few)} logs`,
    value: `${large[index]} against ${small[index]}`,
    target: 'the same',
    met: large[index] === small[index],
  }));
};
