// A workitem as the stand-in keeps it: the input, with every default filled in.

import { createHash, randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { callInput, emailInput, type RecordingSpec } from './inputs.ts';

export type Call = Required<z.output<typeof callInput>> & { kind: 'call' };
export type Email = Required<z.output<typeof emailInput>> & { kind: 'email'; inReplyTo?: string };
export type Workitem = Call | Email;

/** One audio file of a call. */
export interface Recording extends RecordingSpec {
  id: string;
  filename: string;
  seed: number;
  durationSeconds: number;
  call: Call;
}

const ownNumber = '+14155550100';
const ownAddress = 'support@pool-supplies.example.com';
const defaultAgent = 'agent.one@example.com';

/** 24 hexadecimal characters, as configuration ids are, and the same for the same text. */
export function hexId(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

function uuidOf(text: string): string {
  const hex = createHash('sha256').update(text).digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** Drops keys set to `undefined`, which would otherwise overwrite a default when spread. */
export function stated<T extends object>(input: T): T {
  return Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined)) as T;
}

type Common = Pick<Workitem, Exclude<keyof Workitem, 'kind' | 'agents' | 'summary'>>;

function commonDefaults(input: Partial<Common>, ours: string, theirs: string): Common {
  const { id = randomUUID(), direction = 'inbound', durationSeconds = 60 } = input;
  const [from, to] = direction === 'inbound' ? [theirs, ours] : [ours, theirs];
  const otherParty = (direction === 'inbound' ? input.from : input.to) ?? theirs;
  return {
    id,
    direction,
    from,
    to,
    durationSeconds,
    createdAt: Date.now() - Math.round(durationSeconds * 1000),
    ended: true,
    campaignId: hexId('campaign'),
    contactId: hexId(`contact ${otherParty}`),
    conversationId: hexId(`conversation ${id}`),
    shape: {},
    fields: {},
    raw: null,
  };
}

/** A finished, answered call with a summary, a transcript and a recording, unless told otherwise. */
export function newCall(input: unknown): Call {
  const given = stated(callInput.parse(input));
  const missed = given.missed ?? Boolean(given.voicemail);
  const conversation = [
    { speaker: 'agent', text: 'Pool supplies, how can I help?' },
    { speaker: 'customer', text: 'Has my order of filter cartridges shipped?' },
    { speaker: 'agent', text: 'It left this morning and arrives on Thursday.' },
  ];
  return {
    kind: 'call',
    ...commonDefaults(given, ownNumber, '+14155550150'),
    missed,
    agents: missed ? [] : [defaultAgent],
    summary: missed ? null : 'The caller asked about an order of filter cartridges. It arrives on Thursday.',
    transcript: missed ? null : conversation,
    recordings: missed ? [] : [{}],
    voicemail: null,
    voicemailTranscript: null,
    ...given,
  };
}

/** A finished email, with a reply if it is inbound, unless told otherwise. */
export function newEmail(input: unknown): Email {
  const given = stated(emailInput.parse(input));
  return {
    kind: 'email',
    ...commonDefaults(given, ownAddress, 'customer@example.com'),
    agents: [defaultAgent],
    summary: null,
    subject: 'Order question',
    text: given.html ? null : 'Has my order of filter cartridges shipped?',
    html: null,
    attachments: [],
    reply: given.direction === 'outbound' ? null : { text: 'It left this morning and arrives on Thursday.' },
    replyPlace: 'engagementData',
    ...given,
  };
}

/** The workitem with some fields replaced. Shape options add to those it has. */
export function changed(item: Workitem, changes: unknown): Workitem {
  if (item.kind === 'call') {
    const given = stated(callInput.parse(changes));
    return { ...item, ...given, id: item.id, shape: { ...item.shape, ...given.shape } };
  }
  const given = stated(emailInput.parse(changes));
  return { ...item, ...given, id: item.id, shape: { ...item.shape, ...given.shape } };
}

function recordingOf(call: Call, spec: RecordingSpec, place: number | 'voicemail'): Recording {
  // Named by position, so that adding a recording leaves the earlier ones as they were.
  const id = spec.id ?? uuidOf(`${call.id} ${place}`);
  return {
    ...spec,
    id,
    call,
    filename: spec.filename ?? `${id}.${spec.format ?? 'wav'}`,
    seed: spec.seed ?? Number.parseInt(hexId(id).slice(0, 8), 16),
    durationSeconds: spec.durationSeconds ?? Math.round(call.durationSeconds / Math.max(call.recordings.length, 1)),
  };
}

/** A call's recordings, with their ids and file names. */
export function recordingsOf(call: Call): Recording[] {
  return call.recordings.map((spec, index) => recordingOf(call, spec, index));
}

/** A call's voicemail, if it has one. */
export function voicemailOf(call: Call): Recording | undefined {
  return call.voicemail ? recordingOf(call, call.voicemail, 'voicemail') : undefined;
}

/** When the workitem ended, or will. */
export function endOf(item: Workitem): number {
  return item.createdAt + Math.round(item.durationSeconds * 1000);
}

/** The id of the OutboundEmail workitem that holds the reply to this email. */
export function replyIdOf(emailId: string): string {
  return uuidOf(`${emailId} reply`);
}

/** The reply as an OutboundEmail workitem, if that is where this email keeps it. */
export function replyWorkitemOf(email: Email): Email | undefined {
  if (!email.reply || email.replyPlace === 'engagementData') return undefined;
  const byThread = email.replyPlace === 'threadId';
  return {
    ...email,
    id: replyIdOf(email.id),
    direction: 'outbound',
    from: email.to,
    to: email.from,
    subject: `Re: ${email.subject}`,
    createdAt: Math.round((email.createdAt + endOf(email)) / 2),
    durationSeconds: 0,
    text: email.reply.text ?? null,
    html: email.reply.html ?? null,
    attachments: email.reply.attachments ?? [],
    summary: null,
    reply: null,
    raw: null,
    fields: byThread ? {} : { parentWorkitemIds: [email.id] },
    ...(byThread && { inReplyTo: email.id }),
  };
}
