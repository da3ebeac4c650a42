import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { scan } from '../../../infra/local/stand-ins/business-central/odata/scan.ts';
import { Table } from '../../../infra/local/stand-ins/business-central/odata/table.ts';
import { connectForFile } from './client.ts';

const { bc, get, list, pages } = await connectForFile();
const at = (seconds: string) => `2026-03-04T10:15:${seconds}Z`;
const a = bc.addCustomer({ number: 'A', displayName: "O'Neil", phoneNumber: '+1', lastModifiedDateTime: at('30.120') });
const b = bc.addCustomer({ number: 'B', email: 'Bee@example.com', lastModifiedDateTime: at('30.000') });
bc.addCustomer({ number: 'C', blocked: 'All', lastModifiedDateTime: at('30.120') });

const numbers = async (query: string) => (await list(`customers?${query}`)).map(({ number }) => number).join('');

it.each([
  ["displayName eq 'O''Neil'", 'A'],
  ["phoneNumber eq '%2B1'", 'A'],
  ["phoneNumber eq '+1'", ''],
  ["email eq 'bee@example.com'", ''],
  ["tolower(email) eq 'bee@example.com'", 'B'],
  ["number eq 'b'", 'B'],
  ["number ge 'B' and number le 'C'", 'BC'],
  ["(number eq 'A' or number eq 'C') and blocked ne 'All'", 'A'],
  [`id eq ${a.id} or id eq ${b.id} or id eq ${a.id}`, 'AB'],
  [`lastModifiedDateTime gt ${at('30')}`, 'AC'],
  ["startswith(email,'Bee')", 'B'],
  ["substring(email,1,2) eq 'ee'", 'B'],
  ["contactsInformation/any(c: c/contactName eq 'nobody')", 'ABC'],
  ["number in ('A','C')&$schemaversion=2.1", 'AC'],
  ["contains(tolower(email),'bee')&$schemaversion=2.1", 'B'],
])('filters by %s', async (filter, expected) => {
  expect(await numbers(`$orderby=number&$filter=${filter}`)).toBe(expected);
});

it.each([
  ["$filter=phoneNumber eq '1' or email eq 'a'", '501 BadRequest_MethodNotImplemented'],
  ["$filter=number in ('A')", '501 BadRequest_MethodNotImplemented'],
  ["$filter=not (number eq 'A')", '501 BadRequest_MethodNotImplemented'],
  ["$filter=(number gt 'A' and number lt 'B') or number eq 'C'", '501 BadRequest_MethodNotImplemented'],
  ["$filter=contains(tolower(email),'x')", '501 BadRequest_MethodNotImplemented'],
  [`$filter=number eq '${'9'.repeat(21)}'`, '400 Application_FilterErrorException'],
  [`$filter=id eq '${a.id}'`, '400 BadRequest'],
  [`$filter=lastModifiedDateTime gt '${at('30')}'`, '400 BadRequest'],
  ["$filter=displayName eq 'O'Neil'", '400 BadRequest'],
  [`$filter=${'('.repeat(101)}number eq 'A'${')'.repeat(101)}`, '400 BadRequest'],
  ['$select=mobilePhoneNumber', '400 BadRequest'],
  ['$select=constructor', '400 BadRequest'],
  ['$expand=contacts', '400 BadRequest'],
  ['$expand=contactsInformation($select=email)', '400 BadRequest'],
  ['$orderby=number&$skiptoken=x', '400 BadRequest'],
  ['$top=-1', '400 BadRequest'],
  ['$search=x', '400 BadRequest'],
])('refuses query %#', async (query, expected) => {
  const { outcome, body } = await get(`customers?${query}`);
  expect(outcome).toBe(expected);
  expect(body.error?.message).toMatch(/CorrelationId: {2}[\w-]{36}\.$/);
});

it('answers any filter text without a server error', async () => {
  const words = fc.constantFrom(...`( ) , ' 'A' number id eq in or and tolower substring contains x/any 1`.split(' '));
  await fc.assert(
    fc.asyncProperty(fc.array(words, { maxLength: 8 }), async (parts) => {
      expect((await get(`customers?$filter=${parts.join(' ')}`)).outcome).toMatch(/^(200|400|501)/);
    }),
    { seed: 1, numRuns: 100 },
  );
});

it('drops the trailing zeros of an instant', async () => {
  const rows = await list('customers?$orderby=number&$top=2');
  expect(rows.map((row) => row.lastModifiedDateTime)).toEqual([at('30.12'), at('30')]);
});

it('pages through ties, keeps the options and ends without a link', async () => {
  const found = await pages('customers?$select=number&$orderby=lastModifiedDateTime desc,number desc', 1);
  expect(found).toEqual(['C', 'A', 'B'].map((number) => [{ number, '@odata.etag': expect.any(String) }]));
  expect((await pages('customers?$top=2', 1)).map((page) => page.length)).toEqual([1, 1]);
});

it('caps a page at 20,000 rows', async () => {
  bc.changeSetup({ contactsForCustomers: false });
  for (let i = 0; i < 20_000; i++) bc.addCustomer({ number: `N${i}` });
  expect((await pages('customers?$select=number', 50_000)).map((page) => page.length)).toEqual([20_000, 3]);
}, 30_000);

it('scans an index to the same rows as filtering and sorting would, whatever was written between', async () => {
  const small = fc.nat(6);
  const write = fc.record({ id: small.map(String), size: fc.option(small) });
  await fc.assert(
    fc.property(fc.array(write), small, fc.constantFrom('id', 'size'), (writes, atLeast, field) => {
      const table = new Table<{ id: string; revision: number; size: number }>('id');
      const filter = [{ field: 'size', atLeast, test: (row: Record<string, unknown>) => Number(row.size) >= atLeast }];
      const order = [field, 'id'].map((name) => ({ field: name, descending: false }));
      for (const { id, size } of writes) {
        if (size === null) table.delete(id);
        else table.put({ id, revision: 1, size });
        const expected = table
          .all()
          .filter((row) => row.size >= atLeast)
          .sort((x, y) => Number(x[field]) - Number(y[field]) || Number(x.id) - Number(y.id));
        expect([...scan(table, filter, order)]).toEqual(expected);
        if (expected[0]) expect([...scan(table, filter, order, expected[0])]).toEqual(expected.slice(1));
      }
    }),
    { seed: 1 },
  );
});
