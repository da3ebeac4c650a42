import { sampleCustomers } from '../../../samples/index.ts';
import type { BackOffice } from './back-office.ts';

/** Adds the sample customers with their people and opportunities. */
export function addSamples(office: BackOffice): void {
  for (const { contacts, opportunities, ...details } of sampleCustomers) {
    const customer = office.addCustomer(details).id;
    for (const person of contacts) office.addContact({ ...person, country: details.country, customer });
    for (const opportunity of opportunities) office.addOpportunity({ ...opportunity, customer });
  }
}
