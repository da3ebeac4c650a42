// Plays one sample through ring, end, sync and link, and checks each step from the outside.
import { z } from 'zod';
import type { SignedInFetch } from './app-client.ts';
import type { Environment } from './environment.ts';
import { eventually } from './eventually.ts';
import type { sampleScript } from './samples/index.ts';

type Sample = Pick<(typeof sampleScript)[number], 'channel' | 'address' | 'sessionid'>;

interface Stage {
  environment: Environment;
  /** A user who may open everything. */
  user: SignedInFetch;
  print: (line: string) => void;
}

const channels = {
  phone: {
    ring: { path: 'PhoneNumbers', field: 'phonenumber' },
    end: { path: 'CallEnds', field: 'phonenum' },
    kinds: ['summary', 'transcript', 'recording'],
  },
  email: {
    ring: { path: 'Emails', field: 'email' },
    end: { path: 'EmailEnds', field: 'email' },
    kinds: ['inboundEmail', 'outboundEmail'],
  },
};

const popAnswer = z.object({ match: z.string(), customernum: z.string(), customerurl: z.string() });
const artifact = z.object({
  kind: z.string(),
  state: z.string(),
  url: z.string().optional(),
  contentUrl: z.string().optional(),
});
const interaction = z.object({ artifacts: z.array(artifact) });
type Artifact = z.infer<typeof artifact>;

const patience = { timeoutMs: 60_000, intervalMs: 250 };

async function bodyOf(request: Promise<Response>): Promise<Buffer> {
  const response = await request;
  const body = Buffer.from(await response.arrayBuffer());
  if (response.ok && !response.url.includes('/.auth/')) return body;
  throw new Error(`${new URL(response.url).pathname} answered ${response.status}: ${body.toString().slice(0, 300)}`);
}

async function jsonOf(request: Promise<Response>): Promise<unknown> {
  return JSON.parse((await bodyOf(request)).toString());
}

/** Sends the webhook that Nextiva's workflow sends at this moment of the sample. */
export function sendWebhook(environment: Environment, moment: 'ring' | 'end', sample: Sample): Promise<unknown> {
  const { path, field } = channels[sample.channel][moment];
  return jsonOf(environment.webhook(path, { [field]: sample.address, sessionid: sample.sessionid }));
}

async function ring(environment: Environment, sample: Sample): Promise<z.infer<typeof popAnswer>> {
  // A slow machine can miss the pop's deadline; the customer then follows shortly.
  const answer = await eventually(async () => {
    const latest = popAnswer.parse(await sendWebhook(environment, 'ring', sample));
    if (latest.match === 'pending') throw new Error(`${sample.address} stays pending.`);
    return latest;
  }, patience);
  if (!answer.customernum) throw new Error(`${sample.address} got no customer: the answer was "${answer.match}".`);
  return answer;
}

async function awaitLinks(user: SignedInFetch, { channel, sessionid }: Sample): Promise<Artifact[]> {
  const describe = (artifacts: Artifact[]): string =>
    artifacts.map(({ kind, state }) => `${kind} is ${state}`).join(', ');
  const artifacts = await eventually(async () => {
    const latest = interaction.parse(await jsonOf(user(`/api/v1/interactions/${sessionid}`))).artifacts;
    const complete = channels[channel].kinds.every((kind) => latest.some((one) => one.kind === kind));
    if (complete && !latest.some(({ state }) => state === 'waiting' || state === 'stored')) return latest;
    throw new Error(`The sync of ${sessionid} did not finish: ${describe(latest)}.`);
  }, patience);
  // In a kept data folder, someone may have erased a sample since it was linked.
  const unlinked = artifacts.filter(({ state }) => state !== 'linked' && state !== 'erased');
  if (unlinked.length > 0) throw new Error(`${sessionid} was not linked: ${describe(unlinked)}.`);
  return artifacts;
}

async function openArtifact(
  { environment, user }: Stage,
  sample: Sample,
  { kind, url, contentUrl }: Artifact,
): Promise<string> {
  if (!url || !contentUrl) throw new Error(`The ${kind} of ${sample.sessionid} is linked but has no URL.`);
  await bodyOf(user(url));
  if (kind === 'recording') {
    const source = environment.nextiva.audioOf(sample.sessionid);
    if (!source.equals(await bodyOf(user(contentUrl)))) throw new Error("The stored recording differs from Nextiva's.");
  }
  return url;
}

export async function playInteraction(stage: Stage, sample: Sample): Promise<void> {
  const { environment, user, print } = stage;
  const step = (name: string, text: string): void => print(`  ${name.padEnd(6)}${text}`);

  const { match, customernum, customerurl } = await ring(environment, sample);
  // `BC_CUSTOMER_URL_TEMPLATE` can point elsewhere, and that is not ours to call.
  if (customerurl.startsWith(`${environment.businessCentral.url}/`)) await bodyOf(fetch(customerurl));
  step('ring', `${match} customer ${customernum}`);
  step('card', customerurl);

  await sendWebhook(environment, 'end', sample);
  step('end', `logged as ${sample.sessionid}`);

  const artifacts = await awaitLinks(user, sample);
  step('sync', artifacts.map(({ kind, state }) => `${kind} ${state}`).join(', '));
  for (const linked of artifacts.filter(({ state }) => state === 'linked')) {
    step('link', `${linked.kind.padEnd(14)}${await openArtifact(stage, sample, linked)}`);
  }
}
