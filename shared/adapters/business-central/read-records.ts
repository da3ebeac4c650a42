// Reading customers, contacts and opportunities.
import { z } from 'zod';
import { MINUTE_MS } from '../../basics/clock.ts';
import { chunksOf } from '../../basics/chunks.ts';
import { type BcApi, type BcRequest, quoted } from './bc-api.ts';
import type { BcContact, BcCustomer, BcParty, BusinessCentral } from './business-central.ts';
import { readMobiles } from './companion.ts';

type RecordReader = Omit<
  BusinessCentral,
  'linkMode' | 'creationIsRepeatable' | 'company' | 'createCustomer' | 'setLinks'
>;

const PAGE_SIZE = 2000;
// BC runs code for every row it expands, so a page of customers can take far longer than other requests.
const PAGE_TIMEOUT_MS = 4 * MINUTE_MS;
const IDS_PER_FILTER = 25;
const MAX_NUMBER_LENGTH = 20;

const party = z.object({
  id: z.string(),
  number: z.string(),
  displayName: z.string(),
  country: z.string(),
  phoneNumber: z.string(),
  email: z.string(),
});
const contact = party.extend({ mobilePhoneNumber: z.string() });
const contactDetail = contact.extend({
  companyNumber: z.string(),
  contactBusinessRelation: z.string(),
  lastModifiedDateTime: z.string(),
});
const customer = party.extend({
  blocked: z.string(),
  contactsInformation: z.array(z.object({ contact: contact.nullish() })),
});
const ownership = z.object({ id: z.string(), contactsInformation: z.array(z.object({ contactId: z.string() })) });
const opportunity = z.object({ number: z.string(), description: z.string(), contactNumber: z.string() });

const fieldsOf = (shape: z.ZodObject): string => Object.keys(shape.shape).join(',');
const changedSince = (timeMs: number): string => `lastModifiedDateTime gt ${new Date(timeMs).toISOString()}`;
const anyId = (ids: readonly string[]): string => ids.map((id) => `id eq ${id}`).join(' or ');

function toParty(row: z.infer<typeof party>, mobile = ''): BcParty {
  const { id, number, displayName: name, country, email } = row;
  return { id, number, name, country, email, phones: [row.phoneNumber, mobile].filter(Boolean) };
}

function toContact(row: z.infer<typeof contactDetail>): BcContact {
  return {
    ...toParty(row, row.mobilePhoneNumber),
    companyNumber: row.companyNumber,
    mayBelongToCustomer: ['Customer', 'Multiple'].includes(row.contactBusinessRelation),
    modifiedAt: row.lastModifiedDateTime,
  };
}

function customersRequest(query: Record<string, string>): BcRequest {
  const $expand = `contactsInformation($expand=contact($select=${fieldsOf(contact)}))`;
  return {
    what: 'reading customers',
    path: 'customers',
    query: { ...query, $select: `${fieldsOf(party)},blocked`, $expand },
    pageSize: PAGE_SIZE,
  };
}

export function createRecordReader(bc: BcApi, companion: boolean): RecordReader {
  const mobilesWhere = async (filter: string): Promise<Map<string, string>> =>
    companion ? readMobiles(bc, filter) : new Map<string, string>();

  async function toCustomers(rows: z.infer<typeof customer>[], mobiles: Map<string, string>): Promise<BcCustomer[]> {
    // A customer that changed between the two requests can be in one answer and not in the other.
    const unseen = companion ? rows.map(({ id }) => id).filter((id) => !mobiles.has(id)) : [];
    for (const ids of chunksOf(unseen, IDS_PER_FILTER)) {
      for (const [id, mobile] of await mobilesWhere(anyId(ids))) mobiles.set(id, mobile);
    }
    return rows.map((row) => ({
      ...toParty(row, mobiles.get(row.id)),
      blocked: !['', ' ', '_x0020_'].includes(row.blocked),
      contacts: row.contactsInformation.flatMap((link) =>
        link.contact ? toParty(link.contact, link.contact.mobilePhoneNumber) : [],
      ),
    }));
  }

  async function* customersWhere(filter: string): AsyncGenerator<BcCustomer[]> {
    const request = customersRequest({ $filter: filter });
    const [first, mobiles] = await Promise.all([bc.page(request, customer), mobilesWhere(filter)]);
    for (let page = first; ; page = await bc.page(request, customer, page.next)) {
      yield await toCustomers(page.rows, mobiles);
      if (page.next === undefined) return;
    }
  }

  // BC may read a literal as a pattern, and refuses one longer than the field, so both are checked here.
  async function byNumber<T extends { number: string }>(
    number: string,
    read: (filter: string) => Promise<T[]>,
  ): Promise<T | undefined> {
    const code = number.toUpperCase();
    if (code.length > MAX_NUMBER_LENGTH) return undefined;
    return (await read(`number eq ${quoted(code)}`)).find((row) => row.number === code);
  }

  const contactsRequest = ($filter: string): BcRequest => ({
    what: 'reading contacts',
    path: 'contacts',
    query: { $filter, $select: fieldsOf(contactDetail) },
    pageSize: PAGE_SIZE,
  });

  async function collect(filter: string): Promise<BcCustomer[]> {
    const pages: BcCustomer[][] = [];
    for await (const page of customersWhere(filter)) pages.push(page);
    return pages.flat();
  }

  return {
    async customerPage(cursor) {
      const request = { ...customersRequest({ $orderby: 'number' }), timeoutMs: PAGE_TIMEOUT_MS };
      const { rows, next } = await bc.page(request, customer, cursor);
      const [first, last] = [rows[0], rows.at(-1)];
      if (!first || !last) return { customers: [], next };
      const mobiles = await mobilesWhere(`number ge ${quoted(first.number)} and number le ${quoted(last.number)}`);
      return { customers: await toCustomers(rows, mobiles), next };
    },

    customersChangedSince: (timeMs) => customersWhere(changedSince(timeMs)),

    async customersById(ids) {
      const found: BcCustomer[] = [];
      for (const some of chunksOf(ids, IDS_PER_FILTER)) found.push(...(await collect(anyId(some))));
      return found;
    },

    customerByNumber: (number) => byNumber(number, collect),

    async *contactsChangedSince(timeMs) {
      for await (const rows of bc.pages(contactsRequest(changedSince(timeMs)), contactDetail))
        yield rows.map(toContact);
    },

    contactByNumber: (number) =>
      byNumber(number, async (filter) => (await bc.all(contactsRequest(filter), contactDetail)).map(toContact)),

    async searchOwners(contactIds) {
      const owners: string[] = [];
      const query = { $select: 'id', $expand: 'contactsInformation' };
      const request = { what: "finding contacts' customers", path: 'customers', query, pageSize: PAGE_SIZE };
      for await (const rows of bc.pages({ ...request, timeoutMs: PAGE_TIMEOUT_MS }, ownership)) {
        for (const row of rows)
          if (row.contactsInformation.some(({ contactId }) => contactIds.has(contactId))) owners.push(row.id);
      }
      return owners;
    },

    async *allNumbers(kind) {
      const request = { what: `listing ${kind} numbers`, path: `${kind}s`, query: { $select: 'number' } };
      for await (const rows of bc.pages(request, party.pick({ number: true }))) yield rows.map(({ number }) => number);
    },

    opportunityByNumber: (number) =>
      byNumber(number, ($filter) => {
        const query = { $filter, $select: fieldsOf(opportunity) };
        return bc.all({ what: 'reading an opportunity', path: 'opportunities', query }, opportunity);
      }),
  };
}
