// The API pages of the fault-code extension (infra/business-central/fault-codes). A test holds the AL against this file.

export const FAULT_CODE_API = { publisher: 'bcdialer', group: 'faultCodes', version: 'v1.0' } as const;

/** The six entity sets, in an order in which each refers only to those before it. */
export const ENTITIES = [
  'faultAreas',
  'symptomCodes',
  'resolutionCodes',
  'faultCodes',
  'areaSymptoms',
  'faultResolutions',
] as const;

export type Entity = (typeof ENTITIES)[number];

/** The parts of each primary key. Every part is a BC code of at most `CODE_LENGTH` characters. */
export const KEY_FIELDS = {
  faultAreas: ['faultAreaCode'],
  symptomCodes: ['symptomCode'],
  resolutionCodes: ['resolutionCode'],
  faultCodes: ['faultAreaCode', 'symptomCode', 'faultCode'],
  areaSymptoms: ['faultAreaCode', 'symptomCode', 'serviceItemGroupCode'],
  faultResolutions: ['faultAreaCode', 'symptomCode', 'faultCode', 'resolutionCode', 'serviceItemGroupCode'],
} as const satisfies Record<Entity, readonly string[]>;

export const CODE_LENGTH = 10;

export const DESCRIPTION_LENGTHS: Record<Entity, number> = {
  faultAreas: 100,
  symptomCodes: 100,
  resolutionCodes: 80,
  faultCodes: 80,
  areaSymptoms: 100,
  faultResolutions: 80,
};

/** What all six sets have besides their key. They are read-only: changes go through `changeSets`. */
export const RECORD_FIELDS = [
  'description',
  'faqId',
  'status',
  'faqCreatedAt',
  'faqModifiedAt',
  'lastSyncedAt',
] as const;

/** How BC writes a date and time that is not set. */
export const NO_DATE = '0001-01-01T00:00:00Z';
