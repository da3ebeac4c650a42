// BC cannot say which customer a contact belongs to, so the answer is worked out from what the directory knows.
import pMap from 'p-map';
import type { BcContact, BcCustomer, BusinessCentral } from '../adapters/business-central/business-central.ts';
import { type DirectoryRows, recordAddress } from './directory-rows.ts';

export const contactVersion = ({ id, modifiedAt }: BcContact): string => `${id} ${modifiedAt}`;

export const contactIdsOf = (customers: readonly BcCustomer[]): string[] =>
  customers.flatMap(({ contacts }) => contacts.map(({ id }) => id));

/**
 * Reads afresh the customers that these contacts belong to, or belonged to. `unplaced` are the contacts that claim a
 * customer and have none; those in `knownUnplaced` are not searched for again.
 */
export async function findOwners(
  deps: { rows: DirectoryRows; businessCentral: BusinessCentral },
  contacts: readonly BcContact[],
  knownUnplaced: readonly string[],
): Promise<{ customers: BcCustomer[]; unplaced: BcContact[] }> {
  const { rows, businessCentral } = deps;
  const numbers = new Set(
    contacts.flatMap(({ number, companyNumber }) => (companyNumber ? [number, companyNumber] : number)),
  );
  const links = await pMap(numbers, (number) => rows.contacts.get(recordAddress('contact', number)), {
    concurrency: 8,
  });
  const ids = new Set(links.flatMap((link) => link?.value.customers.map(({ id }) => id) ?? []));
  const customers = await businessCentral.customersById([...ids]);

  const unplaced = (): BcContact[] => {
    const placed = new Set(contactIdsOf(customers));
    return contacts.filter((contact) => contact.mayBelongToCustomer && !placed.has(contact.id));
  };
  // Only a contact newly linked to an existing customer leaves no trail to follow.
  const toSearch = unplaced().filter((contact) => !knownUnplaced.includes(contactVersion(contact)));
  if (toSearch.length > 0) {
    const owners = await businessCentral.searchOwners(new Set(toSearch.map(({ id }) => id)));
    customers.push(...(await businessCentral.customersById(owners)));
  }
  return { customers, unplaced: unplaced() };
}
