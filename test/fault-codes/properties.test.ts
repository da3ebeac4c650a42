import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { faqEntry } from '../../infra/local/stand-ins/faq/sample-feed.ts';
import { changeCountOf } from '../../shared/fault-codes/changes.ts';
import { startWorld, type World } from './world.ts';

let world: World;
beforeAll(async () => void (world = await startWorld()));
afterAll(() => world.stop());

// Few ids and few names, so that moves, returns and clashing codes are the rule.
const name = fc.oneof(
  fc.constantFrom('Pump', 'Pump 2', 'pump!', '水泵', 'Écran noir', `${'x'.repeat(79)} tail`, `${'y'.repeat(79)}😀`),
  fc.string({ unit: 'binary', maxLength: 130 }).map((text) => `N${text}`),
);
const id = fc.integer({ min: 0, max: 3 });
const step = fc.record({
  paths: fc.array(fc.tuple(id, id, id, fc.option(id, { nil: undefined })), { minLength: 1, maxLength: 6 }),
  names: fc.array(name, { minLength: 16, maxLength: 16 }),
  groups: fc.array(fc.constantFrom('', 'PUMPS', 'SPAS'), { minLength: 4, maxLength: 4 }),
  numericIds: fc.boolean(),
  mode: fc.constantFrom('incremental', 'incremental', 'rebuild'),
  failAt: fc.nat(),
});
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

function serve({ paths, names, numericIds, groups }: Step) {
  const named = (level: number, n: number) => [numericIds ? n : String(n), names[level * 4 + n]!] as const;
  world.faq.setFeed(
    paths.map(([a, s, f, r]) => faqEntry(named(0, a), named(1, s), named(2, f), r === undefined ? r : named(3, r))),
  );
  return world.app({
    FAQ_MAX_INACTIVATE_PERCENT: '100',
    FAQ_MAIL_TO: undefined,
    FAQ_ITEM_GROUPS: groups.flatMap((group, area) => (group ? `${area}=${group}` : [])).join(','),
  });
}

/** The feed as sorted facts, worked out without the product's code. */
function factsOfFeed({ paths, groups }: Step) {
  const facts = paths.flatMap(([a, s, f, r]) => [
    `faultAreas ${a}`,
    `symptomCodes ${s}`,
    `faultCodes ${a} ${s} ${f}`,
    `areaSymptoms ${a} ${s} ${groups[a]}`,
    ...(r === undefined ? [] : [`resolutionCodes ${r}`, `faultResolutions ${a} ${s} ${f} ${r} ${groups[a]}`]),
  ]);
  return [...new Set(facts)].sort();
}

const CODES = {
  faultAreaCode: 'faultAreas',
  symptomCode: 'symptomCodes',
  faultCode: 'faultCodes',
  resolutionCode: 'resolutionCodes',
};

/** BC's active records as the same facts, by following each code to the FAQ id of its one owner. */
function factsOfBc() {
  const active = world.office.records().filter(({ status }) => status === 'Active');
  const facts = active.map((row) => {
    const ids = Object.entries(CODES).flatMap(([field, entity]) => {
      if (!(field in row)) return [];
      expect(row[field]).toMatch(/^[A-Z\d][A-Z\d-]{0,9}$/);
      return [...new Set(world.rows(entity).flatMap((owner) => (owner[field] === row[field] ? owner.faqId : [])))];
    });
    return [row.entity, ...ids, ...('serviceItemGroupCode' in row ? [row.serviceItemGroupCode] : [])].join(' ');
  });
  return facts.sort();
}

function expectDescriptions({ names }: Step) {
  const visible = (text: unknown) => String(text).replace(/[\s\p{C}]/gu, '');
  for (const [level, entity] of Object.values(CODES).entries()) {
    for (const row of world.rows(entity).filter(({ status }) => status === 'Active')) {
      const full = names[level * 4 + Number(row.faqId)]!;
      if (full.length <= 80) expect(visible(row.description)).toBe(visible(full));
      else expect(visible(full).startsWith(visible(row.description))).toBe(true);
    }
  }
}

const identities = () =>
  world.office.records().map((row) => [row.id, row.faqId, ...Object.keys(CODES).map((field) => row[field])].join(' '));

test('over any sequence of feeds BC follows the feed, loses nothing, settles, and is untouched by a failure', async () => {
  const sequences = fc.array(step, { minLength: 2, maxLength: 5 });
  const property = fc.asyncProperty(sequences, async (steps) => {
    await world.reset();
    world.office.put('faultAreas', { faultAreaCode: 'PUMP', description: 'From before the sync' });
    for (const current of steps) {
      const app = serve(current);
      const [before, known] = [world.snapshot(), identities()];

      const { changes } = await app.dryRun(current.mode);
      if (changes.length > 0) {
        world.office.tables.failAtChange = current.failAt % changes.length;
        expect((await app.run({ mode: current.mode })).state).toBe('failed');
        expect(world.snapshot()).toEqual(before);
        world.office.tables.failAtChange = undefined;
      }

      expect((await app.run({ mode: current.mode })).state).toBe('done');
      expect(factsOfBc()).toEqual(factsOfFeed(current));
      expectDescriptions(current);
      expect(identities()).toEqual(expect.arrayContaining(known));
      for (const [field, entity] of Object.entries(CODES)) {
        const rows = world.rows(entity);
        expect(new Set(rows.map((row) => row[field])).size).toBe(new Set(rows.map((row) => row.faqId)).size);
      }

      const after = world.snapshot();
      expect(changeCountOf((await app.run()).counts!)).toBe(0);
      expect(world.snapshot()).toEqual(after);
    }
  });
  await fc.assert(property, { seed: 6, numRuns: 12, endOnFailure: true });
}, 600_000);
