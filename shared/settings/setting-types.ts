// The kinds of value a setting can hold. Every message completes the sentence "NAME …".
import { CronPattern } from 'croner';
import { z } from 'zod';
import { isSafeTransport } from '../basics/loopback.ts';

export const text = (): z.ZodString => z.string({ error: 'is not set' });

export const flag = (fallback: boolean): z.ZodDefault<z.ZodType<boolean, string>> =>
  z.stringbool({ error: 'must be true or false' }).default(fallback);

function bounded(number: z.ZodCoercedNumber, min: number, max: number, error: string): z.ZodCoercedNumber {
  return number.min(min, { error }).max(max, { error });
}

export function whole(min: number, max: number): z.ZodCoercedNumber {
  const error = `must be a whole number from ${min} to ${max}`;
  return bounded(z.coerce.number({ error }).int({ error }), min, max, error);
}

export function decimal(min: number, max: number): z.ZodCoercedNumber {
  const error = `must be a number from ${min} to ${max}`;
  return bounded(z.coerce.number({ error }), min, max, error);
}

/** Comma-separated. */
export const list = (): z.ZodDefault<z.ZodType<string[], string>> =>
  text()
    .transform((value) => value.split(',').flatMap((item) => item.trim() || []))
    .default([]);

/** An HTTPS URL (HTTP on loopback), kept as it is written. */
export const url = (): z.ZodString =>
  text().refine((value) => URL.canParse(value) && isSafeTransport(new URL(value)), {
    error: 'must be an https:// URL (http:// is for loopback only)',
  });

/** Like `url`, without a trailing slash, so that a path can follow. */
export const baseUrl = (): z.ZodString => url().overwrite((value) => value.replace(/\/+$/, ''));

function isSchedule(value: string): boolean {
  try {
    return [5, 6].includes(value.split(/\s+/).length) && Boolean(new CronPattern(value));
  } catch {
    return false;
  }
}

export const schedule = (): z.ZodString =>
  text().refine(isSchedule, {
    error: 'must be a schedule such as "0 * * * * *" (second minute hour day month weekday)',
  });
