// A made-up feed. Only the names `csMainCategoryId` and `issueTypeId` are known from the real one.

export type FaqEntry = Record<string, unknown>;

type Named = readonly [id: string | number, name: string];

const CREATED = '2026-01-12T09:30:00';

/** One entry, under the field names that the settings assume by default. */
export function faqEntry(area: Named, symptom: Named, fault: Named, resolution?: Named): FaqEntry {
  const level = (prefix: string, name: string, named?: Named): FaqEntry => ({
    [`${prefix}Id`]: named?.[0] ?? null,
    [`${prefix}${name}`]: named?.[1] ?? null,
    [`${prefix}Created`]: named ? CREATED : null,
    [`${prefix}Modified`]: named ? CREATED : null,
  });
  return {
    ...level('csMainCategory', 'Name', area),
    ...level('csSubCategory', 'Name', symptom),
    ...level('issueType', 'Name', fault),
    ...level('solution', 'Title', resolution),
    language: 'en',
  };
}

const pumps = ['7', 'Pumps'] as const;
const heaters = ['8', 'Heaters'] as const;
const robots = [9, 'Robotic cleaners'] as const;
const leak = ['21', 'Water leak'] as const;
const noPower = ['22', 'No power'] as const;
const noise = ['23', 'Unusual noise'] as const;
const cold = ['24', 'Water stays cold'] as const;
const stuck = [25, 'Does not move'] as const;
const replaceSeal = ['501', 'Replace the seal'] as const;
const resetBreaker = ['503', 'Reset the breaker'] as const;

export const sampleFeed: FaqEntry[] = [
  faqEntry(pumps, leak, ['184', 'Shaft seal is worn'], replaceSeal),
  faqEntry(pumps, leak, ['184', 'Shaft seal is worn'], ['502', 'Replace the pump']),
  faqEntry(pumps, leak, ['185', 'Lid is cracked'], ['504', 'Fit a new lid']),
  faqEntry(pumps, noPower, ['186', 'Breaker has tripped'], resetBreaker),
  faqEntry(pumps, noise, ['187', 'Bearings are worn'], ['502', 'Replace the pump']),
  faqEntry(heaters, leak, ['190', 'Header gasket leaks'], replaceSeal),
  faqEntry(heaters, noPower, ['191', 'Fuse is blown'], resetBreaker),
  faqEntry(
    heaters,
    cold,
    ['192', 'Igniter fails'],
    ['505', 'Turn off the gas, let the unit cool for at least thirty minutes, then clean or replace the igniter'],
  ),
  faqEntry(robots, stuck, [195, 'Drive belt slips'], [506, 'Tension the belt']),
  faqEntry(robots, noPower, [196, 'Cable is damaged']),
];

/** The sample feed a day later: fault 185 is gone, 186 is reworded, and there is a new one with this id. */
export function laterSampleFeed(newFaultId: number): FaqEntry[] {
  const reworded = { issueTypeName: 'Circuit breaker has tripped', issueTypeModified: '2026-02-03T14:05:00' };
  return [
    ...sampleFeed
      .filter(({ issueTypeId }) => issueTypeId !== '185')
      .map((entry) => (entry.issueTypeId === '186' ? { ...entry, ...reworded } : entry)),
    faqEntry(pumps, noise, [newFaultId, 'Impeller is blocked'], ['507', 'Clear the impeller']),
  ];
}
