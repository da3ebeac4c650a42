// Form and query fields. Workflows paste values in unescaped, so a plus is not always a space.
import { decodeBytes } from './decode-body.ts';
import type { SentField } from './parse-json-fields.ts';

/** A workflow's free-text body may give each field a line of its own. */
const BETWEEN_FIELDS = /&(?:amp;)?|[\r\n](?=\w+ ?=)/;

/** Lists the fields whose names `isWanted` accepts, in order. */
export function parseFormFields(
  text: string,
  charset: string | undefined,
  isWanted: (name: string) => boolean,
): SentField[] {
  return text
    .replace(/^\?/, '')
    .split(BETWEEN_FIELDS)
    .flatMap((pair): SentField | [] => {
      const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
      const name = unescape(pair.slice(0, equals).replaceAll('+', ' '), undefined);
      if (name === undefined || !isWanted(name)) return [];
      const value = unescape(resolvePluses(name, pair.slice(equals + 1).trim()), charset);
      return value === undefined ? { name, wrongType: 'bytes that do not fit the declared charset' } : { name, value };
    });
}

/** Turns each plus into a space, except one that begins a phone number or sits inside a mailbox name. */
function resolvePluses(name: string, raw: string): string {
  if (!raw.includes('+')) return raw;
  const spaced = raw.replaceAll('+', ' ');
  // A sender that escaped one plus escaped them all.
  if (/%2b/i.test(raw)) return spaced;
  if (/phone/i.test(name)) {
    // With a plus at the end too, the value was padded with spaces.
    if (/^\+[1-9]/.test(raw) && !raw.endsWith('+')) return `+${spaced.slice(1)}`;
    return raw.replace(/(?<![:=<(])\+|\+(?![1-9])/g, ' ');
  }
  return /mail/i.test(name) ? withMailboxPluses(raw) : spaced;
}

function withMailboxPluses(raw: string): string {
  const parts = raw.replaceAll('%40', '@').split(/([\s<>,;:"()]|%(?:3[abce]|2[c0289]))/i);
  return parts
    .map((part) => {
      const start = part.search(/[^+]/);
      const at = part.indexOf('@');
      return part.replaceAll('+', (plus, index: number) => (index > start && index < at ? plus : ' '));
    })
    .join('');
}

/** A percent sign that begins no escape stays as it is. */
function unescape(text: string, charset: string | undefined): string | undefined {
  if (!text.includes('%')) return text;
  // Whole ASCII stretches are decoded, because Shift JIS leaves the second byte of a character unescaped.
  const parts = text.split(/([ -~]+)/).map((part) => {
    if (!part.includes('%')) return part;
    const latin1 = part.replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    return decodeBytes(Buffer.from(latin1, 'latin1'), charset);
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}
