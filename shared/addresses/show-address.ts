import { domainToUnicode } from 'node:url';
import { parsePhoneNumberFromString } from 'libphonenumber-js/max';
import type { MatchKey } from './address.ts';
import { digitsOf } from './clean-text.ts';
import { addressIn } from './match-key.ts';

const MASK = '***';
const MAX_MASKED_CHARS = 1024;

/** A key as people write it: `+1 415 555 0132` or `buyer@example.com`. */
export function displayAddress(key: MatchKey): string {
  const address = addressIn(key);
  if (key.startsWith('tel:')) return parsePhoneNumberFromString(address)?.formatInternational() ?? address;
  return address.replace(/[^@]+$/, (domain) => domainToUnicode(domain) || domain);
}

/** Enough of a key or of raw text to tell log lines apart, and too little to reach anyone: `***0132`, `b***@example.com`. */
export function maskAddress(keyOrText: string): string {
  const text = keyOrText.slice(0, MAX_MASKED_CHARS).trim();
  if (text === '') return '';
  const mailbox = /([\w.+'-]*)@([a-z\d.-]{0,64})/i.exec(text);
  if (mailbox) {
    const [, local = '', domain = ''] = mailbox;
    return `${local.length > 2 ? local.charAt(0) : ''}${MASK}@${domain.replace(/\d[\d.-]{3,}\d/g, MASK)}`;
  }
  const digits = digitsOf(text);
  return MASK + (digits.length < 7 ? '' : digits.slice(digits.length < 10 ? -2 : -4));
}
