// Writes a page of the first load in batches, which takes a fraction of the requests that row-by-row writes would.
import pMap from 'p-map';
import type { BcCustomer } from '../adapters/business-central/business-central.ts';
import type { MatchKey } from '../addresses/address.ts';
import { footprintOf, toHolder, withHolder } from './customer-record.ts';
import { CONCURRENCY, type DerivedRows } from './derived-rows.ts';
import { type DirectoryRows, type Holder, keyAddress, recordAddress } from './directory-rows.ts';
import type { DirectoryWriter } from './directory-writer.ts';

/** Rows that exist already, from an earlier page or a crashed run, are merged one by one. */
export async function loadPage(
  deps: { rows: DirectoryRows; derived: DerivedRows; writer: DirectoryWriter },
  customers: readonly BcCustomer[],
): Promise<void> {
  const { rows, derived, writer } = deps;
  const records = customers.map((customer) => writer.read(customer));
  const keyRows = new Map<MatchKey, Holder[]>();
  const contactRows = new Map<string, { id: string; number: string }[]>();
  for (const record of records) {
    const { keys, contactNumbers } = footprintOf(record);
    for (const key of keys) keyRows.set(key, withHolder(keyRows.get(key) ?? [], toHolder(record)));
    for (const contact of contactNumbers) {
      contactRows.set(contact, [...(contactRows.get(contact) ?? []), { id: record.id, number: record.number }]);
    }
  }
  // Records go first: a key row must never exist without a record that can take it back.
  const known = await rows.customers.insertMany(
    records.map((value, index) => ({ ...recordAddress('customer', value.number), value, index })),
  );
  const [takenKeys, takenContacts] = await Promise.all([
    rows.keys.insertMany(
      [...keyRows].map(([key, holders]) => ({ ...keyAddress(key), value: { key, customers: holders } })),
    ),
    rows.contacts.insertMany(
      [...contactRows].map(([number, owners]) => ({
        ...recordAddress('contact', number),
        value: { customers: owners },
        number,
      })),
    ),
  ]);
  const takenHolders = takenKeys.flatMap(({ value }) => value.customers.map((holder) => ({ key: value.key, holder })));
  await pMap(takenHolders, ({ key, holder }) => derived.writeKey(key, holder.number, holder, true), CONCURRENCY);
  const takenOwners = takenContacts.flatMap(({ number, value }) =>
    value.customers.map((owner) => ({ contact: number, owner })),
  );
  await pMap(takenOwners, ({ contact, owner }) => derived.writeContact(contact, owner.number, owner.id), CONCURRENCY);
  await pMap(
    known.flatMap(({ index }) => customers[index] ?? []),
    (customer) => writer.apply(customer),
    CONCURRENCY,
  );

  const shared = [...keyRows].filter(([, holders]) => holders.length > 1);
  await pMap(shared, ([key, holders]) => derived.writeKey(key, '', holders[0], true), CONCURRENCY);
  await pMap(
    records.filter(({ unreadable }) => unreadable.length > 0),
    (record) => derived.writeUnreadable(record.number, record),
    CONCURRENCY,
  );
}
