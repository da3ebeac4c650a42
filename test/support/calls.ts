// What the tests of the main job do again and again: ring, hang up, and look at the result from outside.
import { ContainerClient } from '@azure/storage-blob';
import { expect } from 'vitest';
import { logIdOf } from '../../shared/interactions/interaction.ts';
import type { TestEnvironment } from './environment.ts';
import { eventually } from './eventually.ts';

export const BC_MODES = [
  { mode: 'standard API', BC_COMPANION: 'false' },
  { mode: 'companion', BC_COMPANION: 'true' },
];

/** Short waits, and a deadline that a busy machine still meets. */
export const QUICK = { SYNC_RETRY_SECONDS: '0.25', POP_DEADLINE_MS: '20000' };

const EVERY_ROLE = ['ListenToAllRecordings', 'Operator', 'Debug'].map((role) => `Dialer.${role}`);

interface ApiArtifact {
  kind: string;
  state: string;
  url: string;
  contentUrl: string;
}

export interface ApiInteraction {
  customernum: string;
  attempts: number;
  channel: string;
  artifacts: ApiArtifact[];
}

export interface PopAnswer {
  match: string;
  customernum: string;
  customerurl: string;
  chooseurl: string;
  reason?: string;
  candidates: { customernum: string; customerurl: string; name: string }[];
}

let numbers = 0;
/** A valid number from the range set aside for fiction, never given twice. */
export function newNumber() {
  const areas = ['212', '312', '415', '602', '617', '713'];
  return `+1${areas[Math.floor(numbers / 100)]}55501${String(numbers++ % 100).padStart(2, '0')}`.replace(
    /0100$/,
    '2100',
  );
}

export async function callsOf(env: TestEnvironment) {
  const user = await env.signIn({ email: 'supervisor@example.com', roles: EVERY_ROLE });
  const container = new ContainerClient(env.storageConnectionString, 'nextiva-bc');

  async function post(path: string, body: object, host: Pick<TestEnvironment, 'webhook'> = env) {
    const response = await host.webhook(path, body);
    expect(response.status).toBe(200);
    return (await response.json()) as PopAnswer;
  }

  const read = async (sessionid: string) =>
    (await (await user(`/api/v1/interactions/${encodeURIComponent(sessionid)}`)).json()) as ApiInteraction;

  return {
    user,
    container,
    read,
    ring: (phonenumber: string, sessionid?: string, host?: Pick<TestEnvironment, 'webhook'>) =>
      post('PhoneNumbers', { phonenumber, sessionid }, host),
    ringEmail: (email: string) => post('Emails', { email }),
    hangUp: (sessionid: string, phonenum = '') => post('CallEnds', { phonenum, sessionid }),
    endEmail: (sessionid: string, email: string) => post('EmailEnds', { email, sessionid }),

    /** Waits until the artifacts are in these states, given in order as `linked linked waiting`. */
    reaches: (sessionid: string, states: string) =>
      eventually(async () => {
        const interaction = await read(sessionid);
        expect(interaction.artifacts.map(({ state }) => state).join(' ')).toBe(states);
        return interaction;
      }),

    bytesOf: async ({ contentUrl }: ApiArtifact) => Buffer.from(await (await user(contentUrl)).arrayBuffer()),
    textOf: async ({ contentUrl }: ApiArtifact) => (await user(contentUrl)).text(),

    async blobsOf(sessionid: string) {
      const names = [];
      if (await container.exists())
        for await (const { name } of container.listBlobsFlat({ prefix: logIdOf(sessionid) })) names.push(name);
      return names;
    },

    /** The URLs that a customer's card leads to, whichever way they are linked. */
    linksOf: (customer: string) =>
      [
        ...env.businessCentral.recordLinks(customer).map(({ url }) => url),
        ...env.businessCentral
          .attachments(customer)
          .flatMap(({ content }) => [...content.toString().matchAll(/href="([^"]+)"/g)].map(([, url]) => url!)),
      ].sort(),

    /** A customer that the directory knows. */
    async customer(draft: Parameters<TestEnvironment['businessCentral']['addCustomer']>[0] = {}) {
      const customer = env.businessCentral.addCustomer({
        displayName: 'Sample customer',
        phoneNumber: newNumber(),
        ...draft,
      });
      await env.runTimer('refreshDirectory');
      return customer;
    },

    holdersOf: (phoneNumber: string) =>
      env.businessCentral.customers().filter((customer) => customer.phoneNumber === phoneNumber),
  };
}

export type Calls = Awaited<ReturnType<typeof callsOf>>;

export const urlsOf = ({ artifacts }: ApiInteraction) => artifacts.flatMap(({ url }) => url ?? []).sort();
