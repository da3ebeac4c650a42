import * as fc from 'fast-check';
import { getCountries, getExampleNumber, parsePhoneNumberFromString, type PhoneNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { describe, expect, it } from 'vitest';
import { readerFor } from './reader.ts';

const seed = 20260304;
const regions = getCountries();
const samples = regions.map((region) => ({ region, number: getExampleNumber(region, examples)! }));
const anyRegion = fc.constantFrom(...regions);
const keyOf = (number: PhoneNumber) => `tel:${number.number.replace(/^\+549/, '+54')}`;

/** A valid number near a region's example. */
const anySubscriber = fc
  .tuple(fc.constantFrom(...samples), fc.stringMatching(/^\d{3}$/))
  .map(([{ region, number }, end]) => ({
    region,
    number: parsePhoneNumberFromString(number.number.slice(0, -3) + end)!,
  }))
  .filter(({ number }) => number.isValid() && !/^(\d)\1+$/.test(number.nationalNumber));

const INTERNATIONAL: Record<string, (number: PhoneNumber) => string> = {
  'E.164': (number) => number.number,
  spaced: (number) => number.formatInternational(),
  dotted: (number) => number.formatInternational().replaceAll(' ', '.'),
  slashed: (number) => number.formatInternational().replace(/(?<= \d+) /, '/'),
  'code in brackets': (number) => `(+${number.countryCallingCode}) ${number.nationalNumber}`,
  'exit code 00': (number) => number.formatInternational().replace('+', '00'),
  'tel URI': (number) => `${number.getURI()};ext=12`,
  'SIP URI': (number) => `"Desk 4" <sip:${number.number}@pbx.example.com;user=phone>`,
  labelled: (number) => `Tel: ${number.formatInternational()} ext. 12 (office)`,
  'full width': (number) => number.number.replace(/./g, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0)),
};
const NATIONAL: Record<string, (number: PhoneNumber) => string> = {
  national: (number) => number.formatNational(),
  'national digits': (number) => number.formatNational().replace(/\D/g, ''),
  'national with a slash': (number) => number.formatNational().replace(' ', '/'),
  'lost plus': (number) => number.number.slice(1),
  'exit code 011': (number) => number.formatInternational().replace('+', '011 '),
  'exit code 0011': (number) => number.formatInternational().replace('+', '0011 '),
};

function misread(layout: (number: PhoneNumber) => string, readIn: (region: string) => string, among = samples) {
  return among.flatMap(({ region, number }) => {
    const text = layout(number);
    const incoming = readerFor(readIn(region)).incoming('phone', text);
    const stored = readerFor().stored('phone', text, readIn(region));
    const keys = [incoming.kind === 'usable' ? incoming.key : incoming.kind, stored.keys.join()];
    return keys.every((key) => key === keyOf(number)) ? [] : `${region} ${text} ${keys.join(' ')}`;
  });
}

describe("every region's example number", () => {
  it.each(Object.entries({ ...INTERNATIONAL, ...NATIONAL }))('is read at home, on both sides: %s', (_name, layout) => {
    expect(misread(layout, (region) => region)).toEqual([]);
  });

  it.each(Object.entries(INTERNATIONAL))('is read abroad, on both sides: %s', (_name, layout) => {
    expect(['US', 'DE'].flatMap((abroad) => misread(layout, () => abroad))).toEqual([]);
  });

  it('is read with a trunk zero after its country code', () => {
    const layout = (number: PhoneNumber) => `+${number.countryCallingCode} (0)${number.nationalNumber}`;
    // In these plans a leading zero is part of the number, and makes another valid one.
    const others = samples.filter(({ region }) => !['AC', 'IT', 'VA'].includes(region));
    expect(misread(layout, () => 'US', others)).toEqual([]);
  });

  it('of eight digits or more is read at home as a JSON number', () => {
    const layout = (number: PhoneNumber) => String(Number(number.formatNational().replace(/\D/g, '')));
    const long = samples.filter(({ number }) => layout(number).length >= 8 && layout(number) !== '123456789');
    expect(misread(layout, (region) => region, long)).toEqual([]);
  });

  it.each(['US', 'GB'])('of eleven digits or more is read in %s without its plus', (abroad) => {
    const long = samples.filter(({ number }) => number.number.length > 11);
    expect(misread(NATIONAL['lost plus']!, () => abroad, long)).toEqual([]);
  });
});

describe('any valid number', () => {
  const anyLayout = fc.constantFrom(...Object.values(INTERNATIONAL));

  it('shares a key with another only when they are one subscriber', async () => {
    const property = fc.property(anySubscriber, anyLayout, anyRegion, ({ number }, layout, region) => {
      // keyOf is one-to-one on subscribers, so a key equal to it cannot be anyone else's.
      expect(readerFor(region).stored('phone', layout(number), '').keys).toEqual([keyOf(number)]);
    });
    await fc.assert(property, { seed, numRuns: 2000 });
  });

  it('is found beside another in one field', async () => {
    const separator = fc.constantFrom('/', ' / ', ', ', ';', ' or ', '\n', ' ');
    const property = fc.property(anySubscriber, anySubscriber, separator, ({ region, number }, other, between) => {
      const field = number.formatNational() + between + other.number.formatInternational();
      const keys = [...new Set([keyOf(number), keyOf(other.number)])];
      expect(readerFor().stored('phone', field, region)).toEqual({ keys, unreadable: [] });
    });
    await fc.assert(property, { seed, numRuns: 1000 });
  });
});

describe('any text', () => {
  const textOf = (...parts: string[]) =>
    fc
      .array(fc.oneof(fc.constantFrom(...parts), fc.string({ unit: 'binary', maxLength: 1 })), { maxLength: 8 })
      .map((list) => list.join(''));

  it.each([
    [
      'phone',
      fc.tuple(textOf('+', '00', '0', '52', '549', '55', '1', ' ', '/', '<', 'sip:'), fc.stringMatching(/^\d{6,12}$/)),
      /^\+\d{7,20}$/,
    ],
    [
      'email',
      fc.tuple(
        textOf('a', 'É', 'İ', '.', "'", '"', '+', '<', ' ', ';', '%41', 'mailto:', '=?', '(', '&'),
        fc.constantFrom('b@example.com', '@bücher.example>'),
      ),
      /^[^@;\s]+@[^@;\s]+\.[^@;.\s]{2,}$/,
    ],
  ] as const)(
    'that can create a %s customer is fit for BC and reads back in any country',
    async (channel, parts, fitForBc) => {
      let creatable = 0;
      const property = fc.property(parts, anyRegion, anyRegion, (text, region, country) => {
        const address = readerFor(region).incoming(channel, text.join(''));
        if (address.kind !== 'usable') return;
        expect(readerFor(region).stored(channel, address.text, country)).toEqual({
          keys: [address.key],
          unreadable: [],
        });
        if (!address.creatable) return;
        creatable++;
        expect(address.text).toMatch(fitForBc);
      });
      await fc.assert(property, { seed, numRuns: 3000 });
      expect(creatable).toBeGreaterThan(50);
    },
  );
});
