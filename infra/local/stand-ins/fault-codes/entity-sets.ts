// The API pages of the fault-code extension.
import {
  CODE_LENGTH,
  DESCRIPTION_LENGTHS,
  ENTITIES,
  type Entity,
  KEY_FIELDS,
} from '../../../../shared/adapters/business-central/fault-code-contract.ts';
import type { EntitySet } from '../business-central/odata/entity-set.ts';
import { field } from '../business-central/odata/fields.ts';
import { listOf } from '../business-central/odata/table.ts';
import { applyChangeSet } from './apply-change-set.ts';
import type { FaultTables } from './tables.ts';

function recordSet(tables: FaultTables, entity: Entity): EntitySet {
  return {
    caption: entity,
    fields: {
      id: field.id,
      ...Object.fromEntries(KEY_FIELDS[entity].map((name) => [name, field.code(CODE_LENGTH)])),
      description: field.text(DESCRIPTION_LENGTHS[entity]),
      faqId: field.text(250),
      status: field.choice('Active', 'Inactive'),
      faqCreatedAt: field.instant,
      faqModifiedAt: field.instant,
      lastSyncedAt: field.instant,
    },
    rows: () => listOf([...tables.records.values()].filter((row) => row.entity === entity)),
  };
}

export function faultCodeSets(tables: FaultTables): Record<string, EntitySet> {
  const groupId = (index: number): string => `5a3b1e00-0000-4000-8059-${String(index).padStart(12, '0')}`;
  return {
    ...Object.fromEntries(ENTITIES.map((entity) => [entity, recordSet(tables, entity)])),
    serviceItemGroups: {
      caption: 'Service Item Group',
      fields: { id: field.id, code: field.code(CODE_LENGTH) },
      rows: () => listOf(tables.groups.map((code, index) => ({ id: groupId(index), revision: 1, code }))),
    },
    changeSets: {
      caption: 'BCF Change Set',
      fields: {
        id: field.id,
        revision: field.readOnly(field.number),
        runId: field.text(50),
        baseRevision: field.number,
        appliedAt: field.instant,
        changes: field.text(),
      },
      rows: () => listOf(tables.changeSets),
      create: (values) => applyChangeSet(tables, values),
    },
  };
}
