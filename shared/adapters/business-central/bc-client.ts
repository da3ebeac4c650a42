import { z } from 'zod';
import type { Settings } from '../../settings/settings.ts';
import { type BcApi, isRecordNotFound } from './bc-api.ts';
import type { BusinessCentral } from './business-central.ts';
import { createFromTemplate, setRecordLinks } from './companion.ts';
import { setLinkAttachment } from './link-attachment.ts';
import { createRecordReader } from './read-records.ts';

const displayName = 'New Customer';
const createdCustomer = z.object({ id: z.string(), number: z.string() });

export function createBusinessCentral(bc: BcApi, settings: Settings): BusinessCentral {
  const companion = settings.BC_COMPANION;
  return {
    ...createRecordReader(bc, companion),
    linkMode: companion ? 'recordLinks' : 'attachment',
    creationIsRepeatable: companion,
    company: () => bc.company(),

    async createCustomer({ requestKey, channel, address }) {
      // A blank field would win over the template's value, so only the one we know is sent.
      const body = { displayName, ...(channel === 'phone' ? { phoneNumber: address } : { email: address }) };
      if (companion) {
        return createFromTemplate(bc, {
          requestKey,
          templateCode: settings.BC_CUSTOMER_TEMPLATE.toUpperCase(),
          ...body,
        });
      }
      const request = { what: 'creating a customer', path: 'customers', method: 'POST', body } as const;
      return { ...(await bc.entity(request, createdCustomer)), name: displayName };
    },

    async setLinks(set) {
      try {
        await (set.mode === 'recordLinks' ? setRecordLinks(bc, set) : setLinkAttachment(bc, set));
        return 'done';
      } catch (error) {
        if (isRecordNotFound(error)) return 'customer-gone';
        throw error;
      }
    },
  };
}
