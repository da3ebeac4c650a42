// The API pages of the companion extension (infra/business-central/dialer). A test holds the AL against this file.
import { z } from 'zod';

export const COMPANION_API = { publisher: 'bcdialer', group: 'dialer', version: 'v1.0' } as const;

/** Each entity set with its fields. */
export const companionEntities = {
  /** Read-only. */
  customerTemplates: z.object({ id: z.string(), code: z.string(), description: z.string() }),
  /** Read-only, over Customer: the one field the standard API leaves out. */
  customerMobiles: z.object({
    id: z.string(),
    number: z.string(),
    mobilePhoneNumber: z.string(),
    lastModifiedDateTime: z.string(),
  }),
  /** POST creates a customer; a repeat of `requestKey` (a GUID) returns the first one. The last two fields are the answer. */
  customerRequests: z.object({
    requestKey: z.string(),
    templateCode: z.string(),
    displayName: z.string(),
    phoneNumber: z.string(),
    email: z.string(),
    customerId: z.string(),
    customerNumber: z.string(),
  }),
  /**
   * POST makes the customer's Record Links whose URL contains `urlMarker` exactly `links`: JSON text of
   * `[{"url", "description"}]`. An empty list removes them. An unknown customer is `Internal_RecordNotFound`.
   */
  callLinks: z.object({ customerId: z.string(), urlMarker: z.string(), links: z.string() }),
} as const;
