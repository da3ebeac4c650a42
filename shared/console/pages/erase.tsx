// Erasing everything held for one customer, number or address, in two steps.
import { z } from 'zod';
import { Refusal } from '../../access/refusal.ts';
import { take } from '../../adapters/storage/storage.ts';
import { displayAddress, maskAddress } from '../../addresses/index.ts';
import { footprintOf } from '../../directory/customer-record.ts';
import { LISTS } from '../../interactions/log-index.ts';
import { type LogQuery, MAX_LISTS } from '../../interactions/log-lists.ts';
import { interactionsOf } from '../../wiring/interactions.ts';
import { syncOf } from '../../wiring/sync.ts';
import { findCustomer } from '../find-customer.ts';
import { Card, Facts, Notice } from '../parts/blocks.tsx';
import { Field, Select } from '../parts/forms.tsx';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';

const CONFIRMATION = 'ERASE';
const MAX_COUNTED = 10_000;

const formShape = z.object({
  kind: z.enum(['customer', 'phone', 'email']),
  value: z.string({ error: 'is missing' }).max(320),
  confirmation: z.string().optional(),
});

interface Subject {
  name: string;
  /** For the audit trail, which must not keep what was erased. */
  maskedName: string;
  query: LogQuery;
  /** There are more lists than one query merges, so the count may fall short. */
  partlyCounted?: boolean;
  erase(): Promise<number>;
}

async function subjectOf({ platform }: Visit, { kind, value }: z.infer<typeof formShape>): Promise<Subject> {
  const { erasure } = syncOf(platform);
  if (kind === 'customer') {
    const customer = await findCustomer(platform, value);
    if (!customer) {
      throw new Refusal(400, `There is no customer ${value}. For a deleted one, erase its numbers and addresses.`);
    }
    const { keys } = footprintOf(customer);
    const lists = [LISTS.customer(customer.id), ...keys.map(LISTS.address)];
    return {
      name: `${customer.name} (${customer.number})`,
      maskedName: `customer ${customer.number}`,
      query: {
        lists: lists.slice(0, MAX_LISTS),
        keep: (entry) => entry.customerId === customer.id || !entry.confirmed,
      },
      partlyCounted: lists.length > MAX_LISTS,
      erase: () => erasure.eraseCustomer(customer.id, keys),
    };
  }
  const [key, another] = platform.addresses.stored(kind, value, '').keys;
  if (!key || another)
    throw new Refusal(400, `That is not one ${kind === 'phone' ? 'phone number' : 'email address'}.`);
  const query = { lists: [LISTS.address(key)] };
  return { name: displayAddress(key), maskedName: maskAddress(key), query, erase: () => erasure.eraseKey(key) };
}

function showForm(visit: Visit): Response | Promise<Response> {
  const days = visit.platform.settings.RETENTION_DAYS;
  return visit.page(
    { title: 'Erase data', lead: 'Remove everything held for one customer, number or address.' },
    <>
      <Card title="On request">
        <form class="filters" method="post" action="/erase">
          <Select
            label="Erase by"
            name="kind"
            options={[
              ['customer', 'Customer number'],
              ['phone', 'Phone number'],
              ['email', 'Email address'],
            ]}
          />
          <Field label="Number or address" name="value" type="search" required />
          <button class="button primary">Review</button>
        </form>
        <p class="quiet">The next page shows what would be erased, and asks you to confirm.</p>
      </Card>
      <Card title="By age">
        <p class="quiet">
          {days === undefined
            ? 'Content is kept for ever. Set RETENTION_DAYS to erase it after a time.'
            : `Content older than ${days} days is erased. Who called, and when, is kept.`}
        </p>
      </Card>
    </>,
  );
}

async function erase(visit: Visit): Promise<Response> {
  if (!visit.viewer.seesEverything) {
    throw new Refusal(403, 'Erasing reaches every call, so it needs an operator without restrictions.');
  }
  const form = await visit.form(formShape);
  const subject = await subjectOf(visit, form);
  if (form.confirmation === CONFIRMATION) {
    await visit.recordChange(`Erased everything for ${subject.maskedName}`);
    const count = await subject.erase();
    return visit.redirect('/erase', `Calls and emails erased: ${count}. Their links in Business Central go shortly.`);
  }
  const { length } = await take(interactionsOf(visit.platform).lists.entries(subject.query), MAX_COUNTED);
  const atLeast = subject.partlyCounted || length === MAX_COUNTED ? 'at least ' : '';
  return visit.page(
    { title: 'Erase for good?', status: form.confirmation === undefined ? 200 : 400 },
    <Card>
      <Facts facts={{ For: subject.name, 'Calls, emails': `${atLeast}${length}` }} />
      <Notice tone="bad">
        Their recordings, texts, attachments, log entries and links are removed, and never fetched again. This cannot be
        undone. The customer in Business Central, and Nextiva's own copies, are not touched.
      </Notice>
      <form class="filters" method="post" action="/erase">
        <input type="hidden" name="kind" value={form.kind} />
        <input type="hidden" name="value" value={form.value} />
        <Field label={`Type ${CONFIRMATION} to confirm`} name="confirmation" required />
        <button class="button danger">Erase</button>
        <a class="button" href="/erase">
          Cancel
        </a>
      </form>
    </Card>,
  );
}

export const eraseRoutes: Route[] = [
  { method: 'GET', path: '/erase', needs: 'operate', handle: showForm },
  { method: 'POST', path: '/erase', needs: 'operate', handle: erase },
];
