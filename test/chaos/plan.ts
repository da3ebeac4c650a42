// The traffic of a chaos run, made from its seed.
import { createHash } from 'node:crypto';
import type { StandIns } from '../../infra/local/services.ts';

export function seededRandom(seed: string) {
  let draws = 0;
  const next = () => createHash('sha256').update(`${seed}:${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const below = (limit: number) => Math.floor(next() * limit);
  return { next, below, pick: <T>(items: readonly T[]) => items[below(items.length)]! };
}

export type Random = ReturnType<typeof seededRandom>;

export interface Planned {
  sessionid: string;
  channel: 'phone' | 'email';
  /** Normalised, as a customer would hold it. Empty when withheld. */
  address: string;
  recordings: number;
}

export interface Webhook {
  path: string;
  body: object;
  /** Sent this many times at once, spread over both processes. */
  copies: number;
}

const spellings = (e164: string) => [
  e164,
  e164.slice(1),
  e164.slice(2),
  e164.replace(/^\+1(...)(...)/, '($1) $2-'),
  `sip:${e164}@pbx.example.com`,
];

/** Fills the stand-ins, and returns the webhooks in the order they are sent: repeated, and often an end before its ring. */
export function plan({ businessCentral, nextiva }: StandIns, random: Random, count: number) {
  const people = Array.from({ length: Math.ceil(count / 3) }, (_, n) => ({
    phoneNumber: `+1206${2_000_000 + n}`,
    email: `sample${n}@example.com`,
  }));
  for (const [n, person] of people.entries()) {
    if (n % 2 === 0)
      businessCentral.addCustomer({
        displayName: `Sample ${n}`,
        ...person,
        lastModifiedDateTime: '2020-01-01T00:00:00Z',
      });
  }

  const interactions: Planned[] = [];
  const timed: { at: number; webhook: Webhook }[] = [];
  for (let n = 0; n < count; n++) {
    const { phoneNumber, email } = random.pick(people);
    const createdAt = Date.now() - (count - n) * 60_000 - 600_000;
    const isEmail = random.next() < 0.2;
    const withheld = !isEmail && random.next() < 0.03;
    const recordings = isEmail ? 0 : 1 + Number(random.next() < 0.15);
    const written = () =>
      isEmail
        ? random.pick([email, `Sample <${email.toUpperCase()}>`])
        : withheld
          ? 'anonymous'
          : random.pick(spellings(phoneNumber));
    const sessionid = isEmail
      ? nextiva.addEmail({ from: email, createdAt })
      : nextiva.addCall({
          from: withheld ? 'anonymous' : phoneNumber,
          createdAt,
          agents: ['one@example.com', 'two@example.com'].slice(0, recordings),
          recordings: Array.from({ length: recordings }, () => ({
            seed: random.below(1e9),
            sizeBytes: 2000 + random.below(60_000),
          })),
        });
    interactions.push({
      sessionid,
      channel: isEmail ? 'email' : 'phone',
      address: isEmail ? email : withheld ? '' : phoneNumber,
      recordings,
    });

    const send = (path: string, field: string, copies: number) =>
      timed.push({ at: n + random.next() * 30, webhook: { path, body: { [field]: written(), sessionid }, copies } });
    send(isEmail ? 'Emails' : 'PhoneNumbers', isEmail ? 'email' : 'phonenumber', 1 + random.below(4));
    for (let ends = 1 + Number(random.next() < 0.3); ends > 0; ends--) {
      send(isEmail ? 'EmailEnds' : 'CallEnds', isEmail ? 'email' : 'phonenum', 1 + Number(random.next() < 0.1));
    }
  }
  return { interactions, webhooks: timed.sort((a, b) => a.at - b.at).map(({ webhook }) => webhook) };
}
