// What one call asks of storage, BC and Nextiva, step by step. The capacity estimates in the docs start from these.
import { awaitLinked } from '../rig/held-calls.ts';
import { reported } from '../rig/rows.ts';
import { addCalls, knownNumber, newNumber } from '../rig/sample-data.ts';
import type { Scenario } from '../rig/scenario.ts';
import { rowsRead, rowsWritten } from '../rig/storage-counter.ts';
import { startWorld, succeeded } from '../rig/world.ts';

export const callCost: Scenario = async (bench) => {
  const world = await startWorld(bench, { customers: 10, settings: { POP_DEADLINE_MS: '20000' } });
  const { host, during } = await world.startCountedHost({ queues: true });
  const vendors = [world.businessCentral, world.nextiva];
  for (const vendor of vendors) vendor.setLatency(0);

  const ring = (number: string, match: string) =>
    bench.load.run({ targets: [world.rings([number], { host })], requests: 1 }, match);
  const steps = Object.entries({
    "a known caller's ring": () => ring(knownNumber(0), 'matched'),
    "a new caller's ring": () => ring(newNumber(), 'created'),
    async 'a hang-up and its sync, with the companion'() {
      const { sessionid, phoneNumber } = addCalls(world, world.customers, 1)[0]!;
      await succeeded(host.webhook('CallEnds', { phonenum: phoneNumber, sessionid }));
      await awaitLinked(world, [sessionid]);
    },
  });
  // The first time also creates tables, signs in and reads the list of agents.
  for (const [, step] of steps) await step();

  const rows = [];
  for (const [name, step] of steps) {
    for (const vendor of vendors) vendor.clearRequests();
    const requests = await during(step);
    const services = ['table', 'blob', 'queue'].map(
      (one) => `${requests.filter(({ service }) => service === one).length} ${one}`,
    );
    const [bc, nextiva] = vendors.map((vendor) => vendor.requests().length);
    const tableRows = `${rowsRead(requests)} rows read, ${rowsWritten(requests)} written`;
    rows.push(reported(`Requests for ${name}`, `${services.join(', ')} (${tableRows}); ${bc} BC, ${nextiva} Nextiva`));
  }
  return rows;
};
