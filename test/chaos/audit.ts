// Judges a run from outside the app: by what BC and blob storage hold, against what Nextiva has.
import { createHash } from 'node:crypto';
import { ContainerClient } from '@azure/storage-blob';
import type { TestEnvironment } from '../support/environment.ts';
import type { Planned } from './plan.ts';

const folderOf = (sessionid: string) => createHash('sha256').update(sessionid).digest('hex').slice(0, 32);

function grouped<T>(items: Iterable<T>, keyOf: (item: T) => string) {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

const holdersIn = (env: TestEnvironment) =>
  grouped(
    env.businessCentral
      .customers()
      .flatMap(({ id, phoneNumber, email }) =>
        [phoneNumber, email].filter(Boolean).map((address) => ({ id, address })),
      ),
    ({ address }) => address,
  );

/** No waiting can mend this one. */
export const duplicateCustomers = (env: TestEnvironment) =>
  [...holdersIn(env)].flatMap(([address, holders]) =>
    holders.length > 1 ? `${address} has ${holders.length} customers` : [],
  );

export function auditLinks(env: TestEnvironment, interactions: Planned[]) {
  const files = env.businessCentral.attachments();
  const links = grouped(
    [
      ...env.businessCentral.recordLinks(),
      ...files.flatMap(({ customerId, content }) =>
        [...content.toString().matchAll(/href="([^"]+)"/g)].map(([, url]) => ({ customerId, url: url! })),
      ),
    ],
    ({ url }) => url.split('/').at(-2)!,
  );
  const holders = holdersIn(env);
  const problems = files.flatMap(({ fileName, content }) => (content.length === 0 ? `${fileName} is empty` : []));
  for (const { sessionid, channel, address, recordings } of interactions) {
    const parts =
      channel === 'email'
        ? ['inboundEmail', 'outboundEmail']
        : ['summary', 'transcript', ...['recording-1', 'recording-2'].slice(0, recordings)];
    const wanted =
      address === '' ? [] : parts.map((part) => `${holders.get(address)?.[0]?.id ?? 'a customer'} ${part}`);
    const found = (links.get(folderOf(sessionid)) ?? []).map(
      ({ customerId, url }) => `${customerId} ${url.split('/').at(-1)}`,
    );
    if (found.sort().join() !== wanted.sort().join())
      problems.push(`${sessionid} has the links [${found.join()}], not [${wanted.join()}]`);
  }
  return problems;
}

export async function auditBlobs(env: TestEnvironment, interactions: Planned[]) {
  const container = new ContainerClient(env.storageConnectionString, 'nextiva-bc');
  const names = [];
  for await (const { name } of container.listBlobsFlat()) names.push(name);
  const folders = grouped(names, (name) => name.split('/')[0]!);
  const digest = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');
  const problems = [];
  for (const { sessionid, channel, recordings } of interactions) {
    const blobs = folders.get(folderOf(sessionid)) ?? [];
    const audio = blobs.filter((name) => name.includes('/recording-'));
    const stored = await Promise.all(
      audio.map(async (name) => digest(await container.getBlobClient(name).downloadToBuffer())),
    );
    const sources = Array.from({ length: recordings }, (_, index) => digest(env.nextiva.audioOf(sessionid, index)));
    if (stored.sort().join() !== sources.sort().join())
      problems.push(`${sessionid}: the stored audio differs from its source`);
    if (blobs.length - audio.length !== (channel === 'email' ? 2 : 3))
      problems.push(`${sessionid} has the blobs [${blobs.join()}]`);
  }
  return problems;
}
