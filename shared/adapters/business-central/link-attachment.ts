// The standard API cannot write Record Links, so a call's links go into one small HTML file on the customer.
import { z } from 'zod';
import { OutageError } from '../../basics/failures.ts';
import { escapeHtml } from '../../basics/html.ts';
import { type BcApi, isRecordNotFound } from './bc-api.ts';
import type { LinkSet } from './business-central.ts';

const attachment = z.object({ id: z.string(), fileName: z.string() });

const nameEnding = ({ logId }: LinkSet): string => ` ${logId.slice(0, 16)}.html`;

/** BC turns a name with a colon in it into "filename.txt". */
function fileNameOf(set: LinkSet): string {
  const time = new Date(set.title.at).toISOString();
  return `${set.title.kind} ${time.slice(0, 10)} ${time.slice(11, 13)}h${time.slice(14, 16)} UTC${nameEnding(set)}`;
}

function contentOf({ title, links }: LinkSet): string {
  const items = links.map(
    ({ url, description }) => `<li><a href="${escapeHtml(url)}">${escapeHtml(description)}</a></li>`,
  );
  const kind = escapeHtml(title.kind);
  return `<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>${kind}</title>\n<h1>${kind}</h1>\n<ul>\n${items.join('\n')}\n</ul></html>\n`;
}

/** `byteSize` cannot tell whether a file was filled: it reads 0 when the customer has just one. */
async function holds(bc: BcApi, path: string, content: string): Promise<boolean> {
  try {
    return (await bc.send({ what: 'reading an attachment', path })).text === content;
  } catch (error) {
    if (error instanceof OutageError) throw error;
    return false;
  }
}

async function remove(bc: BcApi, id: string): Promise<void> {
  try {
    await bc.send({
      what: 'removing an attachment',
      path: `documentAttachments(${id})`,
      method: 'DELETE',
      repeatable: true,
    });
  } catch (error) {
    if (!isRecordNotFound(error)) throw error;
  }
}

/** Leaves exactly one filled file, or none for an empty set, whatever a crash or a race left before. */
export async function setLinkAttachment(bc: BcApi, set: LinkSet): Promise<void> {
  const path = 'documentAttachments';
  // BC accepts duplicate names and cannot filter on them, so the customer's files are listed and compared here.
  const query = { $filter: `parentId eq ${set.customerId} and parentType eq 'Customer'`, $select: 'id,fileName' };
  const ours = (await bc.all({ what: 'listing attachments', path, query }, attachment))
    .filter(({ fileName }) => fileName.endsWith(nameEnding(set)))
    .map(({ id }) => id)
    .sort();
  // Racing workers all keep the lowest id, so they never remove each other's choice.
  const kept = set.links.length > 0 ? ours.shift() : undefined;
  for (const id of ours) await remove(bc, id);
  if (set.links.length === 0) return;

  const body = { parentType: 'Customer', parentId: set.customerId, fileName: fileNameOf(set) };
  const id = kept ?? (await bc.entity({ what: 'adding an attachment', path, method: 'POST', body }, attachment)).id;
  const contentPath = `${path}(${id})/attachmentContent`;
  const content = contentOf(set);
  if (kept !== undefined && set.probablyThere && (await holds(bc, contentPath, content))) return;
  try {
    await bc.send({
      what: 'filling an attachment',
      path: contentPath,
      method: 'PATCH',
      body: Buffer.from(content),
      repeatable: true,
    });
  } catch (error) {
    // It is the file that went missing here, not the customer.
    if (!isRecordNotFound(error)) throw error;
    throw new OutageError('Business Central', 'the attachment was removed while it was being filled', { kind: 'down' });
  }
}
