// What a run does to one record, and the totals of a run.
import { z } from 'zod';
import { ENTITIES, type Entity } from '../adapters/business-central/fault-code-contract.ts';
import type { CodeRecord } from '../adapters/business-central/fault-code-tables.ts';

export const CHANGE_KINDS = ['added', 'updated', 'reactivated', 'inactivated'] as const;

export type ChangeKind = (typeof CHANGE_KINDS)[number];

export const ENTITY_NAMES: Record<Entity, string> = {
  faultAreas: 'Fault areas',
  symptomCodes: 'Symptom codes',
  resolutionCodes: 'Resolution codes',
  faultCodes: 'Fault codes',
  areaSymptoms: 'Area/symptom relationships',
  faultResolutions: 'Fault/resolution relationships',
};

export const recordShape = z.object({
  entity: z.enum(ENTITIES),
  codes: z.array(z.string()),
  description: z.string(),
  faqId: z.string(),
  active: z.boolean(),
  createdAt: z.number().optional(),
  modifiedAt: z.number().optional(),
  syncedAt: z.number().optional(),
}) satisfies z.ZodType<CodeRecord>;

export const changeShape = z.object({
  kind: z.enum(CHANGE_KINDS),
  /** As the change leaves it. */
  record: recordShape,
  /** The description before, if the change alters it. */
  was: z.string().optional(),
});

export type Change = z.infer<typeof changeShape>;

export const countsShape = z.record(z.enum(ENTITIES), z.record(z.enum(CHANGE_KINDS), z.number()));

export type Counts = z.infer<typeof countsShape>;

export function countChanges(changes: readonly Change[]): Counts {
  const none = { added: 0, updated: 0, reactivated: 0, inactivated: 0 };
  const counts = countsShape.parse(Object.fromEntries(ENTITIES.map((entity) => [entity, none])));
  for (const { kind, record } of changes) counts[record.entity][kind]++;
  return counts;
}

/** The counts of all six entities together. */
export function totalsOf(counts: Counts): Record<ChangeKind, number> {
  const sum = (kind: ChangeKind): number => ENTITIES.reduce((total, entity) => total + counts[entity][kind], 0);
  return {
    added: sum('added'),
    updated: sum('updated'),
    reactivated: sum('reactivated'),
    inactivated: sum('inactivated'),
  };
}

export const changeCountOf = (counts: Counts): number => Object.values(totalsOf(counts)).reduce((a, b) => a + b);

/** A record's key as people read it: `PUMP / LEAK / SEAL-WORN`. */
export const showCodes = ({ codes }: CodeRecord): string => codes.filter(Boolean).join(' / ');
