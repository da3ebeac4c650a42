// Known and new callers ring while a worker drains a backlog through the same BC and the same storage.
import { eventually } from '../../support/eventually.ts';
import { holdCalls, linkedInBc } from '../rig/held-calls.ts';
import type { Samples } from '../rig/load-generator.ts';
import { figure, median, percentile, reported, type Row, whole } from '../rig/rows.ts';
import { addCalls, knownNumbers, newNumber } from '../rig/sample-data.ts';
import type { Scenario } from '../rig/scenario.ts';
import { startWorld } from '../rig/world.ts';

const PAUSE_MS = 50;

function judge(name: string, { latenciesMs, outcomes }: Samples, match: string): Row {
  const { [match]: right = 0, pending = 0 } = outcomes;
  const errors = latenciesMs.length - right - pending;
  const [middle, p99, longest] = [median(latenciesMs), percentile(latenciesMs, 0.99), Math.max(...latenciesMs)];
  return {
    name,
    value:
      `${errors} errors and ${pending} pending in ${whole(latenciesMs.length)} rings; ` +
      `median ${figure(middle)} ms, p99 ${figure(p99)} ms, longest ${figure(longest)} ms`,
    target: 'no error, none pending',
    met: right === latenciesMs.length,
  };
}

export const backlog: Scenario = async (bench) => {
  const [customers, calls, forMs] = bench.quick ? [100, 200, 3000] : [1000, 2000, 30_000];
  const world = await startWorld(bench, { customers });
  const release = await holdCalls(world, addCalls(world, world.customers, calls));
  await release();

  const known = world.rings(knownNumbers(customers));
  await bench.load.run({ targets: [known], requests: 100 });
  await bench.load.together([{ targets: [world.rings([newNumber()])], requests: 1 }]);
  await world.startHost({ queues: true });
  await eventually(() => linkedInBc(world) > 0);

  const requests = forMs / PAUSE_MS;
  const strangers = world.rings(Array.from({ length: requests }, newNumber));
  const before = linkedInBc(world);
  const results = await bench.load.together(
    [known, strangers].map((target) => ({ targets: [target], requests, forMs, pauseMs: PAUSE_MS })),
  );
  const after = linkedInBc(world);
  if (after === before || after === calls)
    throw new Error(`No backlog was draining: ${before} to ${after} calls linked.`);

  const during = `during a ${whole(calls)}-call backlog`;
  return [
    judge(`Known callers ${during}`, results[0]!.samples[0]!, 'matched'),
    judge(`New callers ${during}`, results[1]!.samples[0]!, 'created'),
    reported(`Calls linked in those ${forMs / 1000} s of ringing`, whole(after - before)),
  ];
};
