import type { EntitySet } from '../odata/entity-set.ts';
import { field } from '../odata/fields.ts';
import { Table } from '../odata/table.ts';

const ISO_CODES =
  'AE AR AT AU BE BG BR CA CH CL CN CO CZ DE DK EE ES FI FR GB HR HU ID IE IL IN IS IT JP KE KR LT LU LV MA MX MY NG NL NO NZ PH PL PT RO SA SE SG SI SK TH TR US ZA';

const names = new Intl.DisplayNames('en', { type: 'region' });

/** The company's Country/Region table. A company chooses its own codes, so Greece has its VAT prefix, not its ISO code. */
export const countries = new Table(
  'code',
  [...ISO_CODES.split(' '), 'EL'].map((code, at) => ({
    id: `5a3b1e00-0000-4000-8001-${String(at).padStart(12, '0')}`,
    revision: 1,
    code,
    displayName: names.of(code === 'EL' ? 'GR' : code) ?? code,
    addressFormat: 'City+County+Post Code',
    lastModifiedDateTime: '2026-01-01T00:00:00.000Z',
  })),
);

/** `countriesRegions`, read-only here. */
export const countrySet: EntitySet = {
  caption: 'Country/Region',
  fields: {
    id: field.id,
    code: field.code(10),
    displayName: field.text(50),
    addressFormat: field.text(),
    lastModifiedDateTime: field.instant,
  },
  rows: () => countries,
  find: (id) => countries.get(id),
};
