// A workitem as it appears on the wire. Fields left `undefined` are absent from the JSON.

import { callFields } from './call-json.ts';
import { emailFields } from './email-json.ts';
import type { Links } from './links.ts';
import { userIdOf } from './store.ts';
import { endOf, type Workitem } from './workitems.ts';

type Json = Record<string, unknown>;

const types = {
  call: { inbound: 'InboundCall', outbound: 'OutboundCall' },
  email: { inbound: 'Email', outbound: 'OutboundEmail' },
};

/** A row of a history list: too slim to be of use without reading the workitem. */
export function historyRow(item: Workitem): Json {
  return {
    _id: item.id,
    workitemId: item.shape.id === '_id' ? undefined : item.id,
    type: item.fields.type ?? types[item.kind][item.direction],
    channelType: item.fields.channelType ?? (item.kind === 'call' ? 'voice' : 'email'),
    createdAt: item.createdAt,
    campaignId: item.campaignId,
  };
}

/** The agents share the time equally. */
function timeEvents(item: Workitem): Json[] {
  const duration = Math.floor((endOf(item) - item.createdAt) / item.agents.length);
  return item.agents.map((username, index) => {
    const startime = item.createdAt + index * duration;
    const over = item.ended || index < item.agents.length - 1;
    return {
      type: 'talk',
      userId: userIdOf(username),
      startime,
      ...(over && { endtime: startime + duration, duration }),
    };
  });
}

function workitemJson(item: Workitem, links: Links): Json {
  const agent = item.agents.at(-1);
  const ownedById = agent && userIdOf(agent);
  const summaryField = item.shape.summary ?? 'summary';
  const endState = agent ? 'dispositioned' : 'terminated';
  return {
    ...historyRow(item),
    state: item.ended ? endState : 'active',
    ...(item.shape.from === 'userId' ? { from: ownedById, fromAddress: item.from } : { from: item.from }),
    to: item.to,
    queuedAt: item.createdAt,
    assignedAt: agent && item.createdAt,
    terminatedAt: item.ended ? endOf(item) : undefined,
    dispositionedAt: item.ended && agent ? endOf(item) : undefined,
    agentUsername: agent,
    ownedById,
    contactId: item.contactId,
    conversationId: item.conversationId ?? undefined,
    timeEvents: timeEvents(item),
    data: {},
    ...(summaryField !== 'combined' && { [summaryField]: item.summary ?? undefined }),
    ...(item.kind === 'call' ? callFields(item, links) : emailFields(item)),
    ...item.fields,
  };
}

/** The body of the workitem endpoint. */
export function workitemAnswer(item: Workitem, links: Links): string {
  if (item.raw !== null) return typeof item.raw === 'string' ? item.raw : JSON.stringify(item.raw);
  const json = workitemJson(item, links);
  const wrapped = {
    none: json,
    objects: { count: 1, total: 1, objects: [json] },
    workitem: { workitem: json },
    data: { data: json },
    array: [json],
  };
  return JSON.stringify(wrapped[item.shape.wrapper ?? 'none']);
}
