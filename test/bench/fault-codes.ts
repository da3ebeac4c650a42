// How the fault-code sync grows with the feed. Runs the app bundle in its own process: `tsx test/bench/fault-codes.ts`.
import { faqEntry } from '../../infra/local/stand-ins/faq/sample-feed.ts';
import { startEnvironment } from '../support/environment.ts';

interface BenchRow {
  name: string;
  value: string;
  target: string;
  met: boolean;
}

const RUNS = ['first import', 'no change', '1% reworded'];
const MAX_BC_REQUESTS = 15;

/** Every entry is a new fault with a new resolution, which makes three records. All descriptions clash as codes. */
function feedOf(entries: number, rewordEvery = Infinity) {
  return Array.from({ length: entries }, (_, index) =>
    faqEntry(
      [index % 20, `Product family ${index % 20}`],
      [index % 200, `Reported symptom ${index % 200}`],
      [index, `Component has ${(index + 1) % rewordEvery === 0 ? 'now ' : ''}failed in position ${index}`],
      [index, `Replace the component in position ${index}, then test the unit`],
    ),
  );
}

async function measure(entries: number) {
  const environment = await startEnvironment({ directory: false, queues: false });
  const { businessCentral: bc, faq, host } = environment;
  try {
    // The sample feed loads the code and signs in, so that neither counts towards the smaller size.
    await environment.runTimer('syncFaultCodes');
    bc.faultCodes.tables.records.clear();
    const { rss } = await host.memoryUsage({ gc: true });
    const runs = [];
    for (const feed of [feedOf(entries), feedOf(entries), feedOf(entries, 100)]) {
      faq.setFeed(feed);
      bc.clearRequests();
      const startedAt = performance.now();
      await environment.runTimer('syncFaultCodes');
      runs.push({ seconds: (performance.now() - startedAt) / 1000, requests: bc.requests().length });
    }
    const done = environment
      .events('fault_codes.synced')
      .map(({ added, updated }) => `${Number(added)}/${Number(updated)}`);
    const expected = [`${3 * entries + 420}/0`, '0/0', `0/${entries / 100}`];
    if (done.slice(1).join() !== expected.join()) throw new Error(`The runs added/updated ${done.join(', ')}.`);
    const { peakRss } = await host.memoryUsage();
    return { runs, peakMib: peakRss / 2 ** 20, grownMib: (peakRss - rss) / 2 ** 20 };
  } finally {
    await environment.stop();
  }
}

export async function benchFaultCodes({ quick = false } = {}): Promise<BenchRow[]> {
  const [few, many] = quick ? [1000, 5000] : [2000, 20_000];
  const [small, large] = [await measure(few), await measure(many)];
  const growth = (name: string, from: number, to: number, unit: string): BenchRow => ({
    name: `Fault codes, ${few} to ${many} entries: ${name}`,
    value: `${from.toFixed(1)} to ${to.toFixed(1)} ${unit} (${(to / from).toFixed(1)}x)`,
    target: `at most ${many / few}x`,
    met: to / from <= many / few,
  });
  const [fewRequests, manyRequests] = [small, large].map(({ runs }) => Math.max(...runs.map((run) => run.requests)));
  return [
    ...RUNS.map((name, index) => growth(name, small.runs[index]!.seconds, large.runs[index]!.seconds, 's')),
    growth('peak memory', small.peakMib, large.peakMib, 'MiB'),
    growth('peak memory above idle', small.grownMib, large.grownMib, 'MiB'),
    {
      name: `Fault codes, ${few} to ${many} entries: BC requests in a run`,
      value: `${fewRequests} to ${manyRequests}`,
      target: `at most ${MAX_BC_REQUESTS}`,
      met: manyRequests! <= MAX_BC_REQUESTS,
    },
  ];
}

if (process.argv[1] === import.meta.filename) {
  const rows = await benchFaultCodes({ quick: process.argv.includes('--quick') });
  console.table(rows);
  if (rows.some(({ met }) => !met)) process.exitCode = 1;
}
