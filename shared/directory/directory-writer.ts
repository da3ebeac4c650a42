// Applies what BC says about one customer to every row that derives from it. Only the refresh, under its lease, writes.
import { isDeepStrictEqual } from 'node:util';
import type { BcCustomer, BusinessCentral } from '../adapters/business-central/business-central.ts';
import type { AddressReader, MatchKey } from '../addresses/address.ts';
import type { Logger } from '../events/logger.ts';
import { footprintOf, MAX_CONTACTS, toHolder, toRecord } from './customer-record.ts';
import type { DerivedRows, DirectoryListener } from './derived-rows.ts';
import { type CustomerRecord, type DirectoryRows, type Footprint, recordAddress } from './directory-rows.ts';

export interface DirectoryWriter {
  /** `verify` also checks rows that should be right already; `alsoKeys` may point at the customer wrongly. */
  apply(customer: BcCustomer, options?: { verify?: boolean; alsoKeys?: MatchKey[] }): Promise<void>;
  /** Drops what the directory holds under a number that this customer no longer has. */
  drop(gone: { id: string; number: string; alsoKeys: MatchKey[] }, now: BcCustomer | undefined): Promise<void>;
  read(customer: BcCustomer): CustomerRecord;
  tally: { changed: number; removed: number };
}

function union(...parts: (Footprint | undefined)[]): Footprint {
  return {
    keys: [...new Set(parts.flatMap((part) => part?.keys ?? []))],
    contactNumbers: [...new Set(parts.flatMap((part) => part?.contactNumbers ?? []))],
  };
}

function difference(a: Footprint, b: Footprint): Footprint {
  const onlyInOne = <T>(left: T[], right: T[]): T[] => [
    ...left.filter((item) => !right.includes(item)),
    ...right.filter((item) => !left.includes(item)),
  ];
  return { keys: onlyInOne(a.keys, b.keys), contactNumbers: onlyInOne(a.contactNumbers, b.contactNumbers) };
}

export function createDirectoryWriter(deps: {
  rows: DirectoryRows;
  derived: DerivedRows;
  addresses: AddressReader;
  businessCentral: BusinessCentral;
  listener: DirectoryListener;
  log: Logger;
  /** Called before any write; throws when this run may not write. */
  beforeWrite: () => void;
}): DirectoryWriter {
  const { rows, derived, addresses, listener, log, beforeWrite } = deps;
  const tally = { changed: 0, removed: 0 };

  function read(customer: BcCustomer): CustomerRecord {
    const contacts = customer.contacts.length;
    if (contacts > MAX_CONTACTS)
      log('directory.contacts_cut', { customernum: customer.number, contacts, limit: MAX_CONTACTS });
    return toRecord(customer, addresses);
  }

  return {
    tally,
    read,

    async apply(customer, { verify = false, alsoKeys = [] } = {}) {
      const record = read(customer);
      const address = recordAddress('customer', record.number);
      const old = (await rows.customers.get(address))?.value;
      const same = isDeepStrictEqual(old, record);
      if (same && !verify && alsoKeys.length === 0) return;
      beforeWrite();
      const [was, is] = [footprintOf(old), footprintOf(record)];
      const narrow = !verify && old && isDeepStrictEqual(toHolder(old), toHolder(record));
      const reach = union(narrow ? difference(was, is) : union(was, is), old?.unsettled, {
        keys: alsoKeys,
        contactNumbers: [],
      });
      if (same) return derived.writeDerived(record.number, record, reach, alsoKeys.length === 0);

      // The number has passed to another customer, so the one we knew by it was deleted or renumbered.
      if (old && old.id !== record.id)
        await listener.replaced(old.id, (await deps.businessCentral.customersById([old.id]))[0]);
      await rows.customers.put(address, { ...record, unsettled: reach });
      derived.touched.add(address.partition);
      await derived.writeDerived(record.number, record, reach, !old?.unsettled && alsoKeys.length === 0);
      if (record.unreadable.length > 0 || old?.unreadable.length || old?.unsettled)
        await derived.writeUnreadable(record.number, record);
      await rows.customers.put(address, record);
      tally.changed++;
    },

    async drop({ id, number, alsoKeys }, now) {
      beforeWrite();
      const address = recordAddress('customer', number);
      const old = (await rows.customers.get(address))?.value;
      const stray = { keys: alsoKeys, contactNumbers: [] };
      if (old && old.id !== id) {
        await derived.writeDerived(number, old, stray, false);
      } else {
        await derived.writeDerived(number, undefined, union(footprintOf(old), old?.unsettled, stray), false);
        await derived.writeUnreadable(number, undefined);
      }
      await listener.replaced(id, now);
      if (old?.id !== id) return;
      await rows.customers.remove(address);
      tally.removed++;
    },
  };
}
