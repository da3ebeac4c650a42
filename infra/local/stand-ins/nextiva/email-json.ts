// An email's parts as they appear on the wire. `TEXT` is the only part type that has been seen:
// the other two, and the use of `attachment` for the file name, are guesses.

import { contentOfBytes, type Content } from './audio.ts';
import type { Attachment } from './inputs.ts';
import { userIdOf } from './store.ts';
import { endOf, hexId, type Email } from './workitems.ts';

type Json = Record<string, unknown>;

/** An attachment's bytes. */
export function contentOfAttachment({ bytes, text, filename, contentType }: Attachment): Content {
  const body = bytes === undefined ? Buffer.from(text ?? `Contents of ${filename}`) : Buffer.from(bytes, 'base64');
  return contentOfBytes(body, contentType ?? 'application/octet-stream');
}

function fileFacts(attachment: Attachment): Json {
  const { contentType, sizeBytes } = contentOfAttachment(attachment);
  return { contentType, size: sizeBytes };
}

function textPart(type: string, contentType: string, content: string | null): Json[] {
  return content === null ? [] : [{ type, content, contentType, size: Buffer.byteLength(content) }];
}

function bodyParts({ text, html, attachments }: Email): Json {
  const parts = [
    ...textPart('TEXT', 'text/plain', text),
    ...textPart('HTML', 'text/html', html),
    ...attachments.map((file) => ({ type: 'ATTACHMENT', attachment: file.filename, ...fileFacts(file) })),
  ];
  return Object.fromEntries(parts.map((part, index) => [index + 1, { id: String(index + 1), ...part }]));
}

function messageId(workitemId: string): string {
  return `<${hexId(workitemId)}@mail.example.com>`;
}

function engagementData(email: Email): Json[] | undefined {
  const { reply, agents } = email;
  if (!reply || email.replyPlace !== 'engagementData') return undefined;
  const agent = agents.at(-1);
  return [
    {
      message: reply.text ?? undefined,
      messageHtml: reply.html ?? undefined,
      fromUser: agent && userIdOf(agent),
      toEmailIds: [email.from],
      attachments: (reply.attachments ?? []).map((file) => ({ filename: file.filename, ...fileFacts(file) })),
      repliedToMessageId: messageId(email.id),
      createdAt: endOf(email),
    },
  ];
}

/** The fields that only an email's workitem has. */
export function emailFields(email: Email): Json {
  const { id, from, to, subject, createdAt, inReplyTo } = email;
  return {
    email: {
      from,
      to,
      subject,
      createdAt,
      status: 0,
      toAddresses: [{ email: to, name: '' }],
      ccAddresses: [],
      bccAddresses: [],
      bodyParts: bodyParts(email),
      threadId: hexId(`thread ${inReplyTo ?? id}`),
      messageIdHeader: messageId(id),
      inReplyToHeader: inReplyTo && messageId(inReplyTo),
    },
    engagementData: engagementData(email),
  };
}
