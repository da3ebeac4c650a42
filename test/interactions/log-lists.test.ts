import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { take } from '../../shared/adapters/storage/storage.ts';
import { logIdOf } from '../../shared/interactions/interaction.ts';
import { LISTS, LOG_TABLE, logAddress, pointerShape, WORK_LISTS } from '../../shared/interactions/log-index.ts';
import { MAX_LISTS } from '../../shared/interactions/log-lists.ts';
import { type InProcess, type Instance, startInProcess } from '../support/in-process.ts';

const logs = Array.from({ length: 30 }, (_, n) => ({
  sessionid: `s${n}`,
  at: 1e12 + Math.floor(n / 2),
  line: `line${n % 15}`,
  campaignId: `c${n % 4}`,
}));

let world: InProcess;
let app: Instance;
beforeAll(async () => {
  world = await startInProcess();
  app = world.instance();
  for (const { sessionid, at, line, campaignId } of logs) {
    await app.end(sessionid);
    const facts = {
      direction: 'inbound' as const,
      ended: true,
      missed: false,
      startedAt: at,
      line,
      campaignId,
      handlers: [],
    };
    await app.store.change(logIdOf(sessionid), (log) => ({ ...log, facts }));
  }
});
afterAll(() => world.stop());

test('pages are full, newest first, and hold each log that fits exactly once', async () => {
  const names = [...new Set(logs.flatMap(({ line, campaignId }) => [line, campaignId]))];
  const bound = fc.option(fc.integer({ min: 1e12, max: 1e12 + 15 }), { nil: undefined, freq: 2 });
  await fc.assert(
    fc.asyncProperty(
      fc.option(fc.subarray(names)),
      bound,
      bound,
      fc.integer({ min: 4, max: 12 }),
      async (allowed, from, to, size) => {
        const fits = logs.filter(
          (log) =>
            (!allowed || allowed.includes(log.line) || allowed.includes(log.campaignId)) &&
            log.at >= (from ?? 0) &&
            log.at < (to ?? Infinity),
        );
        const seen = [];
        let cursor: string | undefined;
        do {
          const page = await app.lists.page(
            { lists: [LISTS.all('phone')], sources: allowed && new Set(allowed), from, to, cursor },
            size,
          );
          cursor = page.next;
          if (cursor) expect(page.logs).toHaveLength(size);
          seen.push(...page.logs);
        } while (cursor);
        expect(seen.map(({ sessionid }) => sessionid).sort()).toEqual(fits.map(({ sessionid }) => sessionid).sort());
        expect(seen.map(({ facts }) => facts?.startedAt)).toEqual(fits.map(({ at }) => at).reverse());
      },
    ),
    { seed: 7, numRuns: 20 },
  );
});

test('too many lists, or a made-up cursor, are refused', async () => {
  await expect(app.lists.page({ lists: Array(MAX_LISTS + 1).fill('x') }, 1)).rejects.toThrow(/at most 120/);
  await expect(app.lists.page({ lists: [], cursor: "' or 1" }, 1)).rejects.toThrow(/cursor/);
});

test('a log can still change after one of its index rows was deleted by hand', async () => {
  const id = logIdOf('s1');
  const table = app.platform.storage.table(LOG_TABLE, pointerShape);
  const due = await take(table.list({ partition: logAddress(id).partition, prefix: WORK_LISTS.due('phone') }));
  await table.remove(due.find(({ value }) => value.id === id)!);
  expect(await app.actions.replay(id)).toBe(true);
  expect((await take(app.lists.work(WORK_LISTS.due('phone')))).filter((entry) => entry.id === id)).toHaveLength(1);
});
