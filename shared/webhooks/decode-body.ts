// Bytes to text, for senders that name the wrong encoding or none.
import { isUtf8 } from 'node:buffer';

const utf8 = new TextDecoder();

/** The encoding that a Content-Type header declares. */
export function charsetOf(contentType: string | undefined): string | undefined {
  return /;\s*charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType ?? '')?.[1];
}

/** Decodes a body. What the bytes show outranks the declared charset. Undefined when they are not text. */
export function decodeBody(body: Uint8Array, charset: string | undefined): string | undefined {
  const wide = utf16Of(body);
  const hasUtf8Mark = body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf;
  const text = wide
    ? decodeAs(wide, body)
    : decodeBytes(body.subarray(hasUtf8Mark ? 3 : 0), hasUtf8Mark ? undefined : charset);
  // C strings end in NUL and DOS files in Ctrl-Z. A NUL anywhere else means UTF-32 or binary data.
  let end = text?.length ?? 0;
  while (text?.[end - 1] === '\0' || text?.[end - 1] === '\x1a') end--;
  const content = text?.slice(0, end);
  return content?.includes('\0') ? undefined : content;
}

/** Decodes bytes known not to be UTF-16: the declared charset, else UTF-8, else Windows-1252. */
export function decodeBytes(bytes: Uint8Array, charset: string | undefined): string | undefined {
  const declared = charset === undefined ? 'utf-8' : encodingNamed(charset);
  // HTTP libraries put these labels on anything, and text in them is hardly ever valid UTF-8 by chance.
  const isDefaultLabel = declared !== undefined && /^(?:utf-|windows-1252)/.test(declared);
  if (declared !== undefined && !isDefaultLabel) return decodeAs(declared, bytes);
  if (isUtf8(bytes)) return utf8.decode(bytes);
  return isDefaultLabel ? decodeAs('windows-1252', bytes) : undefined;
}

/** JSON and forms begin with an ASCII character, so UTF-16 shows in the first two bytes even with no mark. */
function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

function encodingNamed(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and gets 0x80 to 0x9F wrong.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
