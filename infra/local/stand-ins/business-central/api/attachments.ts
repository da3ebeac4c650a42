import { extname } from 'node:path/posix';
import { revised, type Company } from '../company/company.ts';
import { attachmentRecord, type Attachment } from '../company/records.ts';
import type { EntitySet } from '../odata/entity-set.ts';
import { dialogError, noSuchRecord, ODataError } from '../odata/errors.ts';
import { field, type Value, type Values } from '../odata/fields.ts';
import { demandedValue } from '../odata/filter.ts';
import { listOf, rowsWhere } from '../odata/table.ts';

const MAX_EXTENSION_LENGTH = 30;
const SALES_DOCUMENTS = ['Sales Order', 'Sales Quote', 'Sales Invoice', 'Sales Credit Memo'];

/** `documentAttachments`, with the traps of the real page. `onFullScan` hears of each list that loads every file. */
export function attachmentSet(company: Company, onFullScan: () => void): EntitySet<Attachment> {
  const { attachments } = company;
  const save = (row: Attachment, changes: Values): Attachment =>
    attachments.put(attachmentRecord.parse(revised(company, row, changes)));

  return {
    caption: 'Document Attachment',
    fields: {
      id: field.id,
      fileName: field.text(250),
      byteSize: field.readOnly(field.number),
      attachmentContent: { ...field.text(), computed: true },
      parentType: field.choice(' ', 'Customer', 'Vendor', 'Item', 'Employee', 'Job', ...SALES_DOCUMENTS),
      parentId: field.guid,
      lineNumber: field.number,
      documentFlowSales: field.boolean,
      documentFlowPurchase: field.boolean,
      lastModifiedDateTime: field.instant,
    },
    rows(filter, parent) {
      const parentId = parent?.id ?? (demandedValue(filter, 'parentType') && demandedValue(filter, 'parentId'));
      if (!parentId) onFullScan();
      // A name filter must also hold for the stored name, which has no extension.
      const onName = filter.filter((clause) => clause.field === 'fileName');
      const loaded = (parentId ? rowsWhere(attachments, 'parentId', parentId) : attachments.all()).filter((row) =>
        onName.every((clause) => clause.test({ fileName: row.fileName.replace(/\.[^.]*$/, '') })),
      );
      return listOf(loaded.map((row) => (loaded.length === 1 ? unmeasured(row) : measured(row))));
    },
    find(id) {
      const row = attachments.get(id);
      return row && unmeasured(row);
    },
    // The insert neither stores `attachmentContent` nor looks for a file of the same name.
    create(values, parent) {
      checkFlows(values, '');
      const { parentType, parentId } = parent ? { parentType: 'Customer', parentId: parent.id } : values;
      if (parentType === undefined || parentId === undefined) throw dialogError('You must specify the parent.');
      if (parentType !== 'Customer' || !company.customers.get(String(parentId))) {
        throw noSuchRecord(String(parentType), String(parentId));
      }
      const stored = { fileName: storedName(values.fileName), lastModifiedDateTime: company.timestamp() };
      return unmeasured(attachments.put(attachmentRecord.parse({ ...values, parentType, parentId, ...stored })));
    },
    update(row, values) {
      checkFlows(values, row.contentBase64);
      if (['parentId', 'parentType'].some((name) => name in values && values[name] !== (row as Values)[name])) {
        throw dialogError('The parent of an attachment cannot be changed.');
      }
      const fileName = storedName(values.fileName ?? row.fileName);
      const siblings = rowsWhere(attachments, 'parentId', row.parentId);
      if (fileName !== row.fileName && siblings.some((other) => other.fileName === fileName)) {
        throw dialogError('This file is already attached to the document.');
      }
      return unmeasured(save(row, { ...values, fileName }));
    },
    remove: ({ id }) => attachments.delete(id),
    stream: {
      name: 'attachmentContent',
      read: (row) => Buffer.from(row.contentBase64, 'base64'),
      write: (row, content) => void save(row, { contentBase64: Buffer.from(content).toString('base64') }),
    },
  };
}

/** Business Central measures files only when it has loaded several. */
const unmeasured = (row: Attachment): Attachment & { byteSize: number } => ({ ...row, byteSize: 0 });

const measured = (row: Attachment): Attachment & { byteSize: number } => ({
  ...row,
  byteSize: Buffer.byteLength(row.contentBase64, 'base64'),
});

function storedName(given: Value = ''): string {
  const name = String(given);
  if (name.trim() === '' || /[:*?"<>|\\/\p{Cc}]/u.test(name)) return 'filename.txt';
  if (extname(name).slice(1).length > MAX_EXTENSION_LENGTH) {
    throw new ODataError(400, 'Application_StringExceededLength', 'The file extension is too long.');
  }
  return name;
}

function checkFlows(values: Values, content: string): void {
  if (content === '' && ('documentFlowSales' in values || 'documentFlowPurchase' in values)) {
    throw dialogError('Please attach a document first.');
  }
}
