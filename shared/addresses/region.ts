import { getCountries, isSupportedCountry, type CountryCode } from 'libphonenumber-js/max';
import { otherCountryCodes } from './country-codes.ts';

const MAX_COUNTRY_CHARS = 64;

let regionsByOtherName: Map<string, string> | undefined;

/** The numbering plan that a country code or English name stands for. BC's country codes are free text. */
export function regionOf(country: string): CountryCode | undefined {
  const name = fold(country.slice(0, MAX_COUNTRY_CHARS));
  if (name === '') return undefined;
  if (isSupportedCountry(name)) return name;
  regionsByOtherName ??= listOtherNames();
  const region = regionsByOtherName.get(name);
  return region !== undefined && isSupportedCountry(region) ? region : undefined;
}

/** True when `code` names a country whose numbers can be read. */
export function isKnownRegion(code: string): boolean {
  return regionOf(code) !== undefined;
}

function listOtherNames(): Map<string, string> {
  const english = new Intl.DisplayNames('en', { type: 'region' });
  const names = getCountries().map((region): [string, string] => [fold(english.of(region) ?? region), region]);
  return new Map([...names, ...otherCountryCodes()]);
}

function fold(name: string): string {
  return name
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^A-Z\d]/g, '');
}
