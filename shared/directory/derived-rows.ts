// Writes the rows that derive from a customer record: key rows, contact rows and the operators' findings.
import { isDeepStrictEqual } from 'node:util';
import pMap from 'p-map';
import type { CustomerRef } from '../adapters/business-central/business-central.ts';
import type { MatchKey } from '../addresses/address.ts';
import { hashOf } from '../basics/hash.ts';
import { footprintOf, toHolder, withHolder } from './customer-record.ts';
import {
  type CustomerRecord,
  type DirectoryRows,
  type Footprint,
  type Holder,
  keyAddress,
  recordAddress,
  SHARED,
  UNREADABLE,
} from './directory-rows.ts';

/** Told of changes before they count as applied, so a crash repeats the call instead of losing it. */
export interface DirectoryListener {
  /** The key has gained a customer; without a key, the first load has ended. */
  matchable(key?: MatchKey): Promise<void>;
  /** The customer with this id was renumbered or, without `now`, deleted. */
  replaced(id: string, now: CustomerRef | undefined): Promise<void>;
}

/** Each function is safe to repeat. Without a holder, id or record, it takes the customer `number` out. */
export interface DerivedRows {
  writeKey(key: MatchKey, number: string, holder: Holder | undefined, quiet: boolean): Promise<void>;
  writeContact(contactNumber: string, number: string, id: string | undefined): Promise<void>;
  /** Makes the rows in `reach` agree with `record`. A `quiet` pass trusts that nothing was left half done. */
  writeDerived(number: string, record: CustomerRecord | undefined, reach: Footprint, quiet: boolean): Promise<void>;
  writeUnreadable(number: string, record: CustomerRecord | undefined): Promise<void>;
  /** The record partitions that were written to. */
  touched: Set<string>;
}

export const CONCURRENCY = { concurrency: 8 };

export function createDerivedRows(rows: DirectoryRows, listener: DirectoryListener): DerivedRows {
  const touched = new Set<string>();

  async function writeKey(key: MatchKey, number: string, holder: Holder | undefined, quiet: boolean): Promise<void> {
    let wasShared = false;
    let changed = false;
    const row = await rows.keys.update(keyAddress(key), (current) => {
      const before = current?.customers ?? [];
      const customers = holder ? withHolder(before, holder) : before.filter((other) => other.number !== number);
      wasShared = before.length > 1;
      changed = !isDeepStrictEqual(before, customers);
      if (!changed) return undefined;
      return customers.length > 0 ? { key, customers } : null;
    });
    const finding = { partition: SHARED, row: hashOf(key) };
    if (row && row.customers.length > 1) await rows.shared.put(finding, row);
    else if (wasShared || !quiet) await rows.shared.remove(finding);
    if (holder && (changed || !quiet)) await listener.matchable(key);
  }

  async function writeContact(contactNumber: string, number: string, id: string | undefined): Promise<void> {
    const address = recordAddress('contact', contactNumber);
    await rows.contacts.update(address, (current) => {
      const before = current?.customers ?? [];
      if (
        id === undefined
          ? !before.some((other) => other.number === number)
          : before.some((other) => other.id === id && other.number === number)
      ) {
        return undefined;
      }
      touched.add(address.partition);
      const customers = [
        ...before.filter((other) => other.number !== number),
        ...(id === undefined ? [] : [{ id, number }]),
      ];
      return customers.length > 0 ? { customers } : null;
    });
  }

  async function writeDerived(
    number: string,
    record: CustomerRecord | undefined,
    reach: Footprint,
    quiet: boolean,
  ): Promise<void> {
    const held = footprintOf(record);
    const holder = record && toHolder(record);
    await pMap(
      reach.keys,
      (key) => writeKey(key, number, held.keys.includes(key) ? holder : undefined, quiet),
      CONCURRENCY,
    );
    await pMap(
      reach.contactNumbers,
      (contact) => writeContact(contact, number, held.contactNumbers.includes(contact) ? record?.id : undefined),
      CONCURRENCY,
    );
  }

  async function writeUnreadable(number: string, record: CustomerRecord | undefined): Promise<void> {
    const address = { partition: UNREADABLE, row: hashOf(number) };
    if (record?.unreadable.length)
      await rows.unreadable.put(address, { number, name: record.name, values: record.unreadable });
    else await rows.unreadable.remove(address);
  }

  return { writeKey, writeContact, writeDerived, writeUnreadable, touched };
}
