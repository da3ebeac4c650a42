// Asks the numbering plans about a string of digits, and knows the spellings that libphonenumber does not.
import { Metadata, parsePhoneNumberFromString, type CountryCode, type PhoneNumber } from 'libphonenumber-js/max';

export interface PlanNumber {
  number: PhoneNumber;
  /** In an assigned range, rather than merely of a possible length. */
  valid: boolean;
}

/** With fewer digits, country code included, a number outside the assigned ranges is more likely a fragment. */
const MIN_UNASSIGNED_DIGITS = 10;
/** A plus and 15 digits. The German plan allows more, which would swallow two short numbers side by side. */
const MAX_E164_CHARS = 16;

/** Reads digits that begin with a country code. */
export function parseInternational(digits: string): PlanNumber | undefined {
  const number = parsePhoneNumberFromString(`+${digits}`, { extract: false });
  return number && judge(number);
}

/** Reads digits as they would be dialled in `region`. */
export function parseNational(digits: string, region: CountryCode): PlanNumber | undefined {
  // With no country code before it, a leading 1 is North America's and not Mexico's old mobile marker.
  if (region === 'MX' && /^1\d{10}$/.test(digits)) return undefined;
  const number = parsePhoneNumberFromString(digits, { defaultCountry: region, extract: false });
  return number && judge(number);
}

/** E.164, less the 9 that marks an Argentine mobile: the ten digits after it already identify the line. */
export function subscriberOf({ number }: PlanNumber): string {
  return number.number.replace(/^\+549(?=\d{10}$)/, '+54');
}

/** True for the small plans, where a handful of digits can be a whole number. */
export function hasShortNumbers(region: CountryCode): boolean {
  const metadata = new Metadata();
  metadata.selectNumberingPlan(region);
  return metadata.numberingPlan?.possibleLengths().every((length) => length <= 9) ?? false;
}

function judge(typed: PhoneNumber): PlanNumber | undefined {
  const number = withNinthDigit(typed);
  const fitsE164 = number.number.length <= MAX_E164_CHARS;
  if (fitsE164 && number.isValid()) return { number, valid: true };
  const respelled = respell(number);
  const other = respelled === undefined ? undefined : parseInternational(number.countryCallingCode + respelled);
  if (other) return other;
  if (number.countryCallingCode === '54' && number.nationalNumber.length === 10) {
    const mobile = parsePhoneNumberFromString(`+549${number.nationalNumber}`);
    if (mobile?.isValid()) return { number: mobile, valid: true };
  }
  return fitsE164 && isPossible(number) ? { number, valid: false } : undefined;
}

/** Brazil put a 9 before its eight-digit mobiles. Landlines (2 to 5) and trunked radio (70, 77, 78) got none. */
function withNinthDigit(number: PhoneNumber): PhoneNumber {
  const mobile = /^\+55([1-9]{2})(?!7[078])([6-9]\d{7})$/.exec(number.number);
  return (mobile && parsePhoneNumberFromString(`+55${mobile[1]}9${mobile[2]}`)) ?? number;
}

/** The national number less a prefix that does not belong to it. Always shorter, so `judge` comes to an end. */
function respell({ countryCallingCode, nationalNumber }: PhoneNumber): string | undefined {
  if (countryCallingCode === '52') {
    const withoutPrefix = /^(?:1|01|04[45])(\d{10})$/.exec(nationalNumber)?.[1];
    if (withoutPrefix !== undefined) return withoutPrefix;
  }
  // A carrier code before a Brazilian mobile.
  if (countryCallingCode === '55' && /^[1-9]{4}9\d{8}$/.test(nationalNumber)) return nationalNumber.slice(2);
  // Argentina's 9 written together with the national 0 or 15.
  if (countryCallingCode === '54' && /^9(?:0\d{10}|0?\d{12})$/.test(nationalNumber)) return nationalNumber.slice(1);
  return undefined;
}

function isPossible(number: PhoneNumber): boolean {
  if (number.countryCallingCode === '1') return /^[2-9]\d{9}$/.test(number.nationalNumber);
  return number.number.length > MIN_UNASSIGNED_DIGITS && !number.nationalNumber.startsWith('0') && number.isPossible();
}
