import { rowsWhere } from '../odata/table.ts';
import { putUnique, revised, type Company, type Draft, type Series } from './company.ts';
import { addContact, changeContact } from './contacts.ts';
import { customerRecord, type Contact, type Customer } from './records.ts';

const CUSTOMER_SERIES = { prefix: 'C', digits: 5, step: 10 };
const COPIED_TO_CONTACT = ['displayName', 'phoneNumber', 'mobilePhoneNumber', 'email', 'country'] as const;

/** Inserts a customer, without validation. As in Business Central, it gets a contact with the same details. */
export function addCustomer(company: Company, draft: Draft<Customer>, series: Series = CUSTOMER_SERIES): Customer {
  const number = draft.number || company.nextNumber(series, company.customers);
  const lastModifiedDateTime = company.timestamp(draft.lastModifiedDateTime);
  const record = customerRecord.parse({ ...draft, number, lastModifiedDateTime });
  const customer = putUnique(company.customers, 'Customer', record);
  if (!company.setup.contactsForCustomers) return customer;
  return company.customers.put({ ...customer, contactId: addOwnContact(company, customer).id });
}

/** Changes or renames a customer, without validation, and copies the details to its contact. */
export function changeCustomer(company: Company, before: Customer, changes: Draft<Customer>): Customer {
  const after = putUnique(company.customers, 'Customer', customerRecord.parse(revised(company, before, changes)));
  const contact = company.contacts.get(after.contactId);
  if (contact && COPIED_TO_CONTACT.some((name) => before[name] !== after[name])) {
    changeContact(company, contact, sharedDetails(after));
  }
  return after;
}

/** Deletes a customer with its attachments and links. Its contacts stay behind, phone numbers and all. */
export function deleteCustomer(company: Company, customer: Customer): void {
  for (const { id } of rowsWhere(company.attachments, 'parentId', customer.id)) company.attachments.delete(id);
  for (const { id } of rowsWhere(company.recordLinks, 'customerId', customer.id)) company.recordLinks.delete(id);
  company.customers.delete(customer.id);
  releaseContact(company, customer);
}

/**
 * Puts a person under the customer's company contact, or else makes the contact stand for the customer.
 * Only the contact counts as modified.
 */
export function linkContact(company: Company, contact: Contact, customer: Customer, at?: Date | string): Contact {
  const lastModifiedDateTime = at;
  if (contact.type === 'Person' && customer.type === 'Company') {
    const employer = company.contacts.get(customer.contactId) ?? addOwnContact(company, customer);
    if (employer.id !== customer.contactId) company.customers.put({ ...customer, contactId: employer.id });
    return changeContact(company, contact, { companyNumber: employer.number, lastModifiedDateTime });
  }
  for (const former of rowsWhere(company.customers, 'contactId', contact.id)) {
    company.customers.put({ ...former, contactId: '' });
  }
  if (customer.contactId !== contact.id) releaseContact(company, customer);
  company.customers.put({ ...customer, contactId: contact.id });
  return changeContact(company, contact, { contactBusinessRelation: 'Customer', lastModifiedDateTime });
}

function releaseContact(company: Company, { contactId }: Customer): void {
  const contact = company.contacts.get(contactId);
  if (contact) changeContact(company, contact, { contactBusinessRelation: 'None' });
}

function addOwnContact(company: Company, customer: Customer): Contact {
  return addContact(company, { ...sharedDetails(customer), type: customer.type, contactBusinessRelation: 'Customer' });
}

function sharedDetails(customer: Customer): Draft<Contact> {
  const details = Object.fromEntries(COPIED_TO_CONTACT.map((name) => [name, customer[name]]));
  return { ...details, lastModifiedDateTime: customer.lastModifiedDateTime };
}
