// Sends a file, well or in one of the ways that downloads go wrong.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Content } from './audio.ts';
import type { Download } from './inputs.ts';

const errorPage =
  '<!DOCTYPE html><html><head><title>Service unavailable</title></head><body><h1>Something went wrong</h1></body></html>';
const flushMs = 10;

/** An error as Google Cloud Storage words it. */
export function storageError(status: number, code: string): Response {
  const body = `<?xml version='1.0' encoding='UTF-8'?><Error><Code>${code}</Code></Error>`;
  return new Response(body, { status, headers: { 'content-type': 'application/xml' } });
}

/** The first `sizeBytes` of the content, made only as fast as the client reads. */
function streamOf(content: Content, sizeBytes: number, ending: 'clean' | 'abrupt'): ReadableStream<Uint8Array> {
  const chunks = content.chunks()[Symbol.iterator]();
  let left = sizeBytes;
  return new ReadableStream({
    async pull(controller) {
      const next = chunks.next();
      if (!next.done && left > 0) {
        controller.enqueue(next.value.subarray(0, left));
        left -= next.value.length;
      } else if (ending === 'clean') {
        controller.close();
      } else {
        // Cutting at once would discard the bytes that have not left yet.
        await sleep(flushMs);
        controller.error(new Error('The download was cut off'));
      }
    },
  });
}

/** The answer to a request for this file. */
export function fileResponse(content: Content, download: Download = 'ok'): Response {
  if (typeof download === 'object')
    return new Response(null, { status: 302, headers: { location: download.redirectTo } });
  const half = Math.ceil(content.sizeBytes / 2);
  const sized = { 'content-type': content.contentType, 'content-length': String(content.sizeBytes) };
  const chunked = { 'content-type': content.contentType, 'transfer-encoding': 'chunked' };
  switch (download) {
    case 'ok':
      return new Response(streamOf(content, content.sizeBytes, 'clean'), { headers: sized });
    case 'notFound':
      return storageError(404, 'NoSuchKey');
    case 'errorPage':
      return new Response(errorPage, { headers: { 'content-type': 'text/html' } });
    case 'cutOff':
      return new Response(streamOf(content, half, 'clean'), { headers: { ...sized, connection: 'close' } });
    case 'cutOffChunked':
      return new Response(streamOf(content, half, 'abrupt'), { headers: chunked });
    case 'cutOffNoLength':
      return new Response(streamOf(content, half, 'clean'), { headers: chunked });
  }
}
