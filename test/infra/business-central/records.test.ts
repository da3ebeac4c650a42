import { describe, expect, it, onTestFinished } from 'vitest';
import { connectForFile } from './client.ts';

const { bc, send, get, post, patch, list } = await connectForFile();
const create = async (fields: object = {}) => (await post('customers', { displayName: 'A', ...fields })).body;

describe('customers', () => {
  it('numbers a new customer, hides the mobile number and escapes the blank enum', async () => {
    const { outcome, body } = await post('customers', { displayName: 'New Customer', phoneNumber: '+1 (602) 555' });
    expect(outcome).toBe('201');
    expect(body).toMatchObject({ number: 'C00010', phoneNumber: '+1 (602) 555', email: '', blocked: '_x0020_' });
    expect(body).not.toHaveProperty('mobilePhoneNumber');
  });

  it.each([
    [{ displayName: undefined }, '400 Application_DialogException'],
    [{ displayName: 'x'.repeat(101) }, '400 Application_StringExceededLength'],
    [{ phoneNumber: '555 0100 x12' }, '400 Application_FieldValidationException'],
    [{ phoneNumber: '555 é' }, '400 Application_FieldValidationException'],
    [{ phoneNumber: 5550100 }, '400 BadRequest'],
    [{ email: 'a@b@example.com' }, '400 Application_DialogException'],
    [{ email: 'a@localhost' }, '400 Application_DialogException'],
    [{ email: 'a@example.c' }, '400 Application_DialogException'],
    [{ email: `${'a'.repeat(69)}@example.com` }, '400 Application_StringExceededLength'],
    [{ email: ';A@example.com ; b@example.com;' }, '201'],
    [{ mobilePhoneNumber: '1' }, '400 BadRequest'],
    [{ balanceDue: 1 }, '400 BadRequest_InvalidOperation'],
    [{ blocked: 'Yes' }, '400 Unknown'],
    [{ blocked: ' ', country: 'gb' }, '201'],
    [{ country: 'XX' }, '400 Internal_InvalidTableRelation'],
    [{ paymentTermsId: '11111111-aaaa-4bbb-8ccc-000000000001' }, '400 Internal_InvalidTableRelation'],
    [{ number: 'c00010' }, '400 Internal_EntityWithSameKeyExists'],
  ])('answers a POST of %j with %s', async (fields, expected) => {
    const before = bc.customers().length;
    expect((await post('customers', { displayName: 'A', ...fields })).outcome).toBe(expected);
    expect(bc.customers().length - before).toBe(expected === '201' ? 1 : 0);
  });

  it('refuses a chosen number when the series allows none', async () => {
    bc.changeSetup({ manualNumbers: false });
    onTestFinished(() => bc.changeSetup({ manualNumbers: true }));
    expect((await create({ number: 'MINE' })).error?.code).toBe('Application_DialogException');
  });

  it('needs a current ETag to change a customer, and lets one of two writers win', async () => {
    const { id, '@odata.etag': etag } = await create();
    const path = `customers(${id})`;
    expect((await send('PATCH', path, { city: 'X' })).outcome).toBe('400 BadRequest_InvalidToken');
    const both = await Promise.all([patch(path, { city: 'X' }, etag), patch(path, { city: 'Y' }, etag)]);
    expect(both.map(({ outcome }) => outcome).sort()).toEqual(['200', '409 Request_EntityChanged']);
  });

  it('keeps the id through a rename, and forgets it after a delete', async () => {
    const { id } = await create();
    expect((await patch(`customers(${id})`, { number: 'renamed' })).body).toMatchObject({ id, number: 'RENAMED' });
    expect((await send('DELETE', `customers(${id})`)).outcome).toBe('204');
    expect((await get(`customers(${id})`)).outcome).toBe('404 Internal_RecordNotFound');
  });

  it('gives a customer a contact that follows its changes and outlives it', async () => {
    const { id } = await create({ phoneNumber: '111' });
    await patch(`customers(${id})`, { phoneNumber: '222' });
    const contacts = () => list("contacts?$filter=phoneNumber eq '222'");
    expect(await contacts()).toMatchObject([{ type: 'Company', contactBusinessRelation: 'Customer' }]);
    bc.deleteCustomer(id);
    expect(await contacts()).toMatchObject([{ contactBusinessRelation: 'None' }]);
  });
});

describe('from customers to contacts', () => {
  it('expands the company contact and its people', async () => {
    const { id } = bc.addCustomer({ displayName: 'Firm' });
    bc.addContact({ displayName: 'Buyer', mobilePhoneNumber: '333', customer: id });
    const expand = 'contactsInformation($select=contactName;$expand=contact($select=mobilePhoneNumber,type))';
    const [row] = await list(`customers?$filter=id eq ${id}&$select=id&$expand=${expand}`);
    const etag = { '@odata.etag': expect.any(String) };
    expect(row?.contactsInformation).toHaveLength(2);
    expect(row?.contactsInformation).toContainEqual({
      ...etag,
      contactName: 'Buyer',
      contact: { ...etag, mobilePhoneNumber: '333', type: 'Person' },
    });
    expect(await list(`customers(${id})/contactsInformation`)).toHaveLength(2);
  });

  it('cannot be searched from the contact', async () => {
    const { id } = bc.addContact({ displayName: 'Anyone' });
    expect((await get(`contactsInformation?$filter=contactId eq ${id}`)).outcome).toMatch(/^400/);
    expect((await get(`customerContacts?$filter=customerId eq ${id}`)).outcome).toBe('400 BadRequest');
  });

  it('repeats the previous customerId for a person without a company', async () => {
    const firm = bc.addCustomer({ displayName: 'Employer' });
    const person = bc.addCustomer({ displayName: 'Private', type: 'Person' });
    const [first, second] = ['00000000-0000-4000-8000-000000000001', '00000000-0000-4000-8000-000000000002'];
    bc.addContact({ id: first, displayName: 'Staff', customer: firm.id });
    bc.addContact({ id: second, displayName: 'Private', customer: person.id });
    expect(await list('customerContacts?$top=2')).toMatchObject([
      { id: first, customerId: firm.id, customerName: 'Employer' },
      { id: second, customerId: firm.id, customerName: '' },
    ]);
  });

  it('ties an opportunity to a contact', async () => {
    const { id, contactId } = bc.addCustomer({ displayName: 'Prospect' });
    bc.addOpportunity({ number: 'OP1', customer: id });
    const { number } = (await get(`contacts(${contactId})`)).body;
    expect(await list('opportunities')).toMatchObject([{ contactNumber: number, status: 'In_x0020_Progress' }]);
  });
});

describe('document attachments', () => {
  function parent() {
    const { id } = bc.addCustomer({ displayName: 'Parent' });
    const attach = (fields: object) => post('documentAttachments', { parentType: 'Customer', parentId: id, ...fields });
    const files = (more = '') =>
      list(`documentAttachments?$filter=parentId eq ${id} and parentType eq 'Customer'${more}`);
    return { id, attach, files };
  }
  const contentOf = (id: string) => `documentAttachments(${id})/attachmentContent`;

  it('stores content only by PATCH, and never empty content', async () => {
    const { body } = await parent().attach({ fileName: 'a.html', attachmentContent: 'aGk=' });
    const link = String(body['attachmentContent@odata.mediaReadLink']);
    expect((await get(link)).text).toBe('');
    expect((await patch(link, new Uint8Array())).outcome).toBe('400 Application_DialogException');
    expect((await send('PATCH', link, Buffer.from('x'))).outcome).toBe('400 BadRequest_InvalidToken');
    await patch(link, Buffer.from('old'));
    expect((await patch(link, Buffer.from('new'))).outcome).toBe('204');
    expect((await get(link)).text).toBe('new');
  });

  it('accepts a duplicate name by POST but not by renaming', async () => {
    const { id, attach, files } = parent();
    await attach({ fileName: 'a.html' });
    await post(`customers(${id})/documentAttachments`, { fileName: 'a.html' });
    expect(await files()).toHaveLength(2);
    const other = await attach({ fileName: 'b.html' });
    expect((await patch(`documentAttachments(${other.body.id})`, { fileName: 'a.html' })).outcome).toMatch(/^400/);
  });

  it.each(['', 'call 10:15.html', 'a/b.html'])('silently renames the file %j', async (fileName) => {
    expect((await parent().attach({ fileName })).body.fileName).toBe('filename.txt');
  });

  it.each([
    [{ documentFlowSales: false }, '400 Application_DialogException'],
    [{ parentType: 'Contact' }, '400 Unknown'],
    [{ parentId: '11111111-aaaa-4bbb-8ccc-000000000001' }, '404 Internal_RecordNotFound'],
  ])('refuses %j', async (fields, expected) => {
    expect((await parent().attach({ fileName: 'a.html', ...fields })).outcome).toBe(expected);
  });

  it('finds nothing by file name, and measures files only when several match', async () => {
    const { attach, files } = parent();
    const { id } = (await attach({ fileName: 'a.html' })).body;
    await patch(contentOf(id), Buffer.from('12345'));
    expect(await files(" and fileName eq 'a.html'")).toEqual([]);
    expect(await files()).toMatchObject([{ byteSize: 0 }]);
    await attach({ fileName: 'b.html' });
    expect((await files()).find((file) => file.id === id)?.byteSize).toBe(5);
    expect((await get(`documentAttachments(${id})`)).body.byteSize).toBe(0);
  });

  it('counts a list that lacks the parent type as a scan of every file', async () => {
    expect(bc.fullAttachmentScans()).toBe(0);
    await list(`documentAttachments?$filter=parentId eq ${parent().id}`);
    expect(bc.fullAttachmentScans()).toBe(1);
  });
});
