// The bytes of an artifact.
import { create as contentDisposition } from 'content-disposition';
import { Refusal } from '../access/refusal.ts';
import type { Artifact, ArtifactContent } from '../interactions/interaction.ts';
import { problem } from '../webhooks/problem.ts';
import { accessOf } from '../wiring/access.ts';
import { MAX_WHOLE_BYTES, portionOf } from './byte-range.ts';
import { requestedArtifact, requestedLog } from './requested-call.ts';
import type { Route } from './route.ts';
import { AUDIO_POLICY, CONTENT_POLICY } from './security-headers.ts';
import type { Visit } from './visit.ts';

/** An attachment's own name, made safe to save under. */
export const downloadNameOf = ({ id, file }: Artifact): string =>
  file?.name?.replace(/[\p{C}/\\]/gu, '_').slice(-200) || id;

function headersOf(artifact: Artifact, { contentType }: ArtifactContent): Record<string, string> {
  const common = {
    'accept-ranges': 'bytes',
    'content-security-policy': artifact.kind === 'recording' ? AUDIO_POLICY : CONTENT_POLICY,
  };
  if (artifact.kind !== 'attachment') return { ...common, 'content-type': contentType };
  // Whatever its sender says it is, an attachment is never rendered on our origin.
  const disposition = contentDisposition(downloadNameOf(artifact));
  return { ...common, 'content-type': 'application/octet-stream', 'content-disposition': disposition };
}

async function serveContent(visit: Visit): Promise<Response> {
  const { platform, viewer, request } = visit;
  const log = await requestedLog(visit, visit.param('logId'));
  const artifact = requestedArtifact(visit, log);
  const { content } = artifact;
  if (artifact.state === 'erased') throw new Refusal(410, 'This content has been erased.');
  if (!content) throw new Refusal(404, `Nothing is stored for this part: its state is ${artifact.state}.`);

  const headers = headersOf(artifact, content);
  // No validator is given out, so an `If-Range` can never hold.
  const portion = portionOf(content.bytes, request.headers.has('if-range') ? null : request.headers.get('range'));
  if (portion.is === 'unsatisfiable') {
    const refusal = problem(416, `The file has ${content.bytes} bytes.`);
    return new Response(refusal.body, {
      status: 416,
      headers: { ...refusal.headers, 'content-range': `bytes */${content.bytes}` },
    });
  }
  const part = portion.is === 'part' ? portion : undefined;
  if (part) headers['content-range'] = `bytes ${part.offset}-${part.offset + part.count - 1}/${content.bytes}`;
  const status = part ? 206 : 200;
  if (request.method === 'HEAD') {
    return new Response(null, { status, headers: { ...headers, 'content-length': `${part?.count ?? content.bytes}` } });
  }
  if (portion.is === 'too-large') {
    throw new Refusal(
      400,
      `The file has ${content.bytes} bytes, and one answer holds at most ${MAX_WHOLE_BYTES}. ` +
        'Fetch it in parts with a Range header, or download it from its page.',
    );
  }

  const { audit } = accessOf(platform);
  const opening = { kind: 'opened', what: artifact.id, sessionid: log.sessionid } as const;
  await (part ? audit.recordOnce(viewer, opening) : audit.record(viewer, opening));
  const bytes = await platform.storage.blobs.read(content.blob, part);
  if (!bytes) throw new Refusal(404, 'The stored file is missing from blob storage.');
  return new Response(bytes, { status, headers: { ...headers, 'content-length': `${bytes.length}` } });
}

export const contentRoutes: Route[] = [
  { method: 'GET', path: '/api/v1/content/:logId/:artifactId', needs: 'seeCalls', handle: serveContent },
];
