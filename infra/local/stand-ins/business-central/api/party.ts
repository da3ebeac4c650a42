// The fields and checks that customers and contacts share.
import { brokenRelation, dialogError, ODataError } from '../odata/errors.ts';
import { field, type Fields, type Values } from '../odata/fields.ts';
import { countries } from './countries.ts';

export const PARTY_FIELDS: Fields = {
  id: field.id,
  number: field.code(20),
  displayName: field.text(100),
  type: field.choice('Company', 'Person'),
  addressLine1: field.text(100),
  addressLine2: field.text(50),
  city: field.text(30),
  state: field.text(30),
  country: field.code(10),
  postalCode: field.code(20),
  phoneNumber: field.text(30),
  email: field.text(80),
  website: field.text(80),
  taxRegistrationNumber: field.text(20),
  lastModifiedDateTime: field.instant,
};

const ADDRESS = /^[^\s@(),:<>[\]\\"]+@[^\s@(),:<>[\]\\"]+$/;

/** Refuses what the table's field validation refuses. */
export function checkParty(values: Values): void {
  if (values.displayName === '') throw dialogError('A "displayName" must be provided.');
  for (const name of ['phoneNumber', 'mobilePhoneNumber']) {
    if (/\p{L}/u.test(String(values[name] ?? ''))) {
      throw new ODataError(400, 'Application_FieldValidationException', `${name} must not contain letters.`);
    }
  }
  const emails = String(values.email ?? '').replace(/^;+|;+$/g, '');
  for (const address of emails === '' ? [] : emails.split(';').map((item) => item.trim())) {
    if (!isAddress(address)) throw dialogError(`The email address "${address}" is not valid.`);
  }
  const country = String(values.country ?? '');
  if (country !== '' && !countries.withKey(country)) throw brokenRelation('country', country);
}

/** Refuses a blank number in a rename. */
export function checkRename(values: Values): void {
  if (values.number === '') throw new ODataError(400, 'BadRequest_RequiredParamNotProvided', 'number is blank.');
}

function isAddress(address: string): boolean {
  const domain = address.slice(address.indexOf('@') + 1);
  return ADDRESS.test(address) && domain.includes('.', 1) && !address.slice(-2).includes('.');
}
