// Requests to the companion extension.
import { type BcApi, type CustomApi } from './bc-api.ts';
import type { CustomerRef, LinkSet } from './business-central.ts';
import { COMPANION_API, companionEntities } from './companion-contract.ts';

const api: CustomApi = {
  ...COMPANION_API,
  whenMissing:
    'the companion extension is not installed. Install it (infra/business-central/dialer), ' +
    'or set BC_COMPANION=false to use the standard API alone',
};

const mobileShape = companionEntities.customerMobiles.pick({ id: true, mobilePhoneNumber: true });

/** Customers' mobile numbers by customer id. */
export async function readMobiles(bc: BcApi, filter: string): Promise<Map<string, string>> {
  const query = { $filter: filter, $select: 'id,mobilePhoneNumber' };
  const rows = await bc.all({ what: 'reading mobile numbers', api, path: 'customerMobiles', query }, mobileShape);
  return new Map(rows.map((row) => [row.id, row.mobilePhoneNumber]));
}

export async function readTemplateCodes(bc: BcApi): Promise<string[]> {
  const request = { what: 'listing customer templates', api, path: 'customerTemplates' };
  return (await bc.all(request, companionEntities.customerTemplates)).map(({ code }) => code);
}

export async function createFromTemplate(
  bc: BcApi,
  body: { requestKey: string; templateCode: string; displayName: string; phoneNumber?: string; email?: string },
): Promise<CustomerRef> {
  const created = await bc.entity(
    { what: 'creating a customer', api, path: 'customerRequests', method: 'POST', body, repeatable: true },
    companionEntities.customerRequests.pick({ customerId: true, customerNumber: true }),
  );
  return { id: created.customerId, number: created.customerNumber, name: body.displayName };
}

export async function setRecordLinks(bc: BcApi, { customerId, logId, links }: LinkSet): Promise<void> {
  const body = { customerId, urlMarker: `/calls/${logId}`, links: JSON.stringify(links) };
  await bc.send({ what: 'writing links', api, path: 'callLinks', method: 'POST', body, repeatable: true });
}
