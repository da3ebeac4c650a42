import type { Company } from '../company/company.ts';
import { addContact, changeContact, contactsOf, deleteContact } from '../company/contacts.ts';
import type { Contact } from '../company/records.ts';
import type { EntitySet } from '../odata/entity-set.ts';
import { brokenRelation, dialogError } from '../odata/errors.ts';
import { EMPTY_GUID, field, type Values } from '../odata/fields.ts';
import { demandedValue } from '../odata/filter.ts';
import { listOf, Table, type Row } from '../odata/table.ts';
import { checkParty, checkRename, PARTY_FIELDS } from './party.ts';

const RELATIONS = [' ', 'Customer', 'Vendor', 'Bank Account', 'Employee', 'None', 'Other', 'Multiple'];

/** `contacts`. No property names the customer. */
export function contactSet(company: Company): EntitySet<Contact> {
  function checked(values: Values): Values {
    checkParty(values);
    const employer = String(values.companyNumber ?? '');
    if (employer !== '' && company.contacts.withKey(employer)?.type !== 'Company') {
      throw brokenRelation('companyNumber', employer);
    }
    return values;
  }

  return {
    caption: 'Contact',
    fields: {
      ...PARTY_FIELDS,
      jobTitle: field.text(30),
      companyNumber: field.code(20),
      companyName: field.text(100),
      contactBusinessRelation: field.readOnly(field.choice(...RELATIONS)),
      mobilePhoneNumber: field.text(30),
      searchName: field.code(100),
      privacyBlocked: field.boolean,
      lastInteractionDate: field.readOnly(field.text()),
    },
    rows: () => company.contacts,
    find: (id) => company.contacts.get(id),
    create: (values) => addContact(company, checked({ displayName: '', type: 'Company', ...values })),
    update(contact, values) {
      checkRename(values);
      return changeContact(company, contact, checked(values));
    },
    remove: (contact) => deleteContact(company, contact),
  };
}

/** `contactsInformation`: from a customer to its contacts, and never the other way. */
export function contactInformationSet(company: Company): EntitySet {
  const contact: EntitySet = {
    ...contactSet(company),
    create: undefined,
    rows: (_, information) => listOf([company.contacts.get(information?.id ?? '') ?? []].flat()),
  };
  return {
    caption: 'Contact Information',
    fields: {
      contactId: field.id,
      contactNumber: field.code(20),
      contactName: field.text(100),
      contactType: field.choice('Company', 'Person'),
      relatedId: field.guid,
      relatedType: field.choice('Customer', 'Vendor', 'Bank Account', 'Employee'),
    },
    navigations: { contact: { set: contact, single: true } },
    rows(filter, parent) {
      const relatedId = parent?.id ?? (demandedValue(filter, 'relatedType') && demandedValue(filter, 'relatedId'));
      if (!relatedId) throw dialogError('You must specify a related id and a related type.');
      const customer = company.customers.get(String(relatedId));
      return listOf(
        (customer ? contactsOf(company, customer) : []).map(({ id, revision, number, displayName, type }) => ({
          id,
          revision,
          contactId: id,
          contactNumber: number,
          contactName: displayName,
          contactType: type,
          relatedId,
          relatedType: 'Customer',
        })),
      );
    },
  };
}

/** `customerContacts`: people only, and a row without a customer repeats the `customerId` of the row before. */
export function customerContactSet(company: Company): EntitySet {
  let cached: { version: number; table: Table<Row> } | undefined;
  function table(): Table<Row> {
    const version = company.customers.version + company.contacts.version;
    if (cached?.version !== version) cached = { version, table: new Table('id', customerContacts(company)) };
    return cached.table;
  }
  return {
    caption: 'Contact',
    fields: {
      id: field.id,
      email: field.text(80),
      firstName: field.text(30),
      lastName: field.text(30),
      professionalTitle: field.text(30),
      customerId: { ...field.guid, computed: true },
      customerName: { ...field.text(100), computed: true },
      primaryPhoneNumber: field.text(30),
    },
    rows: table,
    find(id) {
      const row = table().get(id);
      return row && (row.customerName === '' ? { ...row, customerId: EMPTY_GUID } : row);
    },
  };
}

function customerContacts({ customers, contacts }: Company): Row[] {
  const byContact = new Map(customers.all().map((customer) => [customer.contactId, customer]));
  let customerId = EMPTY_GUID;
  return contacts
    .sortedBy('id')
    .filter(({ type, contactBusinessRelation }) => type === 'Person' && contactBusinessRelation === 'Customer')
    .map((person) => {
      const employer = contacts.withKey(person.companyNumber);
      const customer = employer && byContact.get(employer.id);
      customerId = customer?.id ?? customerId;
      const [firstName = '', ...otherNames] = person.displayName.split(' ');
      return {
        id: person.id,
        revision: person.revision,
        email: person.email,
        firstName,
        lastName: otherNames.at(-1) ?? '',
        professionalTitle: person.jobTitle,
        customerId,
        customerName: customer?.displayName ?? '',
        primaryPhoneNumber: person.phoneNumber,
      };
    });
}
