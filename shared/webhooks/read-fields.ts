import { charsetOf, decodeBody } from './decode-body.ts';
import { parseFormFields } from './parse-form-fields.ts';
import { parseJsonFields, type SentField } from './parse-json-fields.ts';

export const MAX_BODY_BYTES = 64 * 1024;
const MAX_VALUE_CHARS = 1024;
const ACCEPTED = 'Send a JSON object or form-encoded fields.';

interface FieldsRequest {
  body: Uint8Array;
  contentType: string | undefined;
  /** The raw query string, without its `?`. */
  query: string;
}

interface Refusal {
  ok: false;
  status: 400 | 413;
  /** Names the field or the cause, and never repeats a value. */
  detail: string;
}

type Fields = Record<string, string | undefined>;

/**
 * Reads a webhook's fields from its body, then from its query, as trimmed text. `names` are in lower case, and the
 * first must be present, though it may be empty. The body's own shape decides its format, whatever its content type.
 */
export function readFields(request: FieldsRequest, names: readonly string[]): { ok: true; fields: Fields } | Refusal {
  if (request.body.length > MAX_BODY_BYTES) {
    return {
      ok: false,
      status: 413,
      detail: 'The body is larger than 64 KiB. Send only the address and the session id.',
    };
  }
  const charset = charsetOf(request.contentType);
  const text = decodeBody(request.body, charset)?.trim();
  if (text === undefined) {
    return refuse('The body is not text in UTF-8, UTF-16, Windows-1252 or a supported charset that it declares.');
  }
  const isWanted = (name: string): boolean => names.includes(fold(name));
  const inBody = parseBody(text, charset, isWanted);
  if (!Array.isArray(inBody)) return inBody;

  const fields: Fields = {};
  let inQuery: SentField[] | undefined;
  for (const name of names) {
    let sent = named(name, inBody);
    if (sent.length === 0) sent = named(name, (inQuery ??= parseFormFields(request.query, undefined, isWanted)));
    const value = valueOf(name, sent);
    if (typeof value === 'object') return value;
    if (value !== undefined) fields[name] = value;
  }

  const [required] = names;
  if (required === undefined || fields[required] !== undefined) return { ok: true, fields };
  if (text !== '') return refuse(`The field "${required}" is missing.`);
  return refuse(
    `The body is empty and the query has no field "${required}". Azure drops chunked bodies, so send a Content-Length header.`,
  );
}

function parseBody(
  text: string,
  charset: string | undefined,
  isWanted: (name: string) => boolean,
): SentField[] | Refusal {
  if (text === '') return [];
  if (text.startsWith('{')) {
    const advice = 'Put names and values in double quotes, and escape any quotes and line breaks inside them.';
    return parseJsonFields(text) ?? refuse(`The body is not valid JSON. ${advice}`);
  }
  if (text.startsWith('[')) return refuse('The body is a JSON array. Send one JSON object.');
  if (text.startsWith('"')) return refuse('The body is a JSON string. Send the object itself, not encoded twice.');
  if (text.startsWith('<')) return refuse(`The body is XML, which is not accepted. ${ACCEPTED}`);
  if (text.startsWith('--')) return refuse(`The body is multipart, which is not accepted. ${ACCEPTED}`);
  if (!text.includes('=')) return refuse(`The body is neither a JSON object nor a form. ${ACCEPTED}`);
  return parseFormFields(text, charset, isWanted);
}

function valueOf(name: string, sent: SentField[]): string | undefined | Refusal {
  let value: string | undefined;
  for (const field of sent) {
    if ('wrongType' in field) return refuse(`The field "${name}" must be text or a number, not ${field.wrongType}.`);
    const trimmed = field.value.trim();
    if (trimmed.length > MAX_VALUE_CHARS) return refuse(`The field "${name}" is longer than 1,024 characters.`);
    if (value !== undefined && value !== trimmed) {
      return refuse(`The field "${name}" is given more than once, with different values.`);
    }
    value = trimmed;
  }
  return value;
}

function named(name: string, fields: SentField[]): SentField[] {
  return fields.filter((field) => fold(field.name) === name);
}

function fold(name: string): string {
  return name.replace(/[\s\p{Cf}]/gu, '').toLowerCase();
}

function refuse(detail: string): Refusal {
  return { ok: false, status: 400, detail };
}
