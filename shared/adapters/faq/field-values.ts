// Reads single values of a feed entry. Each reader returns `UNFIT` for a value of the wrong kind.
import { SECOND_MS } from '../../basics/clock.ts';

export const UNFIT = Symbol('a value of the wrong kind');

/** Four ids and their separators fit the 250 characters of BC's FAQ id field. */
export const MAX_ID_LENGTH = 60;

// Control characters, direction overrides and halves of surrogate pairs: BC or a mail would not show them as they are.
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)?\s?(Z|[+-]\d\d:?\d\d)?)?$/i;
// BC stores no time before 1753. Earlier ones, such as year 1, are how other systems write "not set".
const FIRST_TIME = Date.UTC(1753, 0, 2);
const LAST_TIME = Date.UTC(9999, 11, 30);
// As seconds this is the year 5138, and as milliseconds 1973.
const FIRST_MILLISECOND_COUNT = 1e11;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The value of a field, where `a.b` also reaches into a nested object. `undefined` when the entry lacks it. */
export function valueAt(entry: unknown, name: string): unknown {
  if (!isObject(entry)) return undefined;
  if (Object.hasOwn(entry, name)) return entry[name];
  const dot = name.indexOf('.');
  return dot > 0 ? valueAt(valueAt(entry, name.slice(0, dot)), name.slice(dot + 1)) : undefined;
}

/** Text on one line; empty for no value. */
export function readText(value: unknown): string | typeof UNFIT {
  if (value === undefined || value === null) return '';
  if (typeof value !== 'string' && typeof value !== 'number') return UNFIT;
  return String(value).replace(UNPRINTABLE, ' ').replace(/\s+/g, ' ').trim();
}

/** `7` and `"7"` are the same id. A number that JSON cannot hold exactly is not one. */
export function readId(value: unknown): string | typeof UNFIT {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return UNFIT;
  const id = readText(value);
  return id !== UNFIT && id.length <= MAX_ID_LENGTH ? id : UNFIT;
}

function timeOf(value: unknown): number {
  if (typeof value === 'number') return Math.abs(value) < FIRST_MILLISECOND_COUNT ? value * SECOND_MS : value;
  const [, day, time = '00:00', zone = 'Z'] = (typeof value === 'string' && ISO_TIME.exec(value.trim())) || [];
  const midnight = new Date(`${day}T00:00Z`);
  // `Date` takes 30 February for a day in March.
  if (midnight.getUTCDate() !== Number(day?.slice(8))) return Number.NaN;
  return Date.parse(`${day}T${time}${zone.toUpperCase().replace(/(\d\d):?(\d\d)/, '$1:$2')}`);
}

/** ISO 8601 (UTC unless it has an offset) or Unix time. Cut to seconds, since BC rounds milliseconds. */
export function readTime(value: unknown): number | undefined | typeof UNFIT {
  if (value === undefined || value === null || value === '' || value === 0) return undefined;
  const time = timeOf(value);
  if (Number.isNaN(time)) return UNFIT;
  return time < FIRST_TIME || time > LAST_TIME ? undefined : Math.floor(time / SECOND_MS) * SECOND_MS;
}
