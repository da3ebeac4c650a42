// Other systems quote our input in their error messages, so outside text passes through here before it is logged.

const MAX_LENGTH = 600;
const URL_QUERY = /(https?:\/\/[^\s?"']+)\?[^\s"']*/g;
const JWT = /\beyJ[\w-]+\.[\w-]+\.[\w-]*/g;
const MAILBOX = /[^\s<>"'@,;:]+@([^\s<>"'@,;]+)/g;
// Entra's error codes, ids, dates and IP addresses come first, so that their digits are not taken for a phone number.
const KEPT_OR_NUMBER =
  /(\bAADSTS\d+|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\b\d{4}-\d\d-\d\d(?!\d|-\d)|\b\d{1,3}(?:\.\d{1,3}){3}\b(?!\.\d))|\+?\d(?:[ ()./-]{0,2}\d){6,}/gi;

/** Removes signed queries, tokens, mailboxes and phone numbers from a message, and bounds its length. */
export function redact(text: string): string {
  return text
    .slice(0, 4 * MAX_LENGTH)
    .replace(URL_QUERY, '$1')
    .replace(JWT, '[token]')
    .replace(MAILBOX, '[mailbox]@$1')
    .replace(KEPT_OR_NUMBER, (_all, kept?: string) => kept ?? '[number]')
    .slice(0, MAX_LENGTH);
}
