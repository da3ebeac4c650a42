import type { Settings } from '../../settings/settings.ts';

const CUSTOMER_CARD_PAGE = 21;

/** Also encodes what `encodeURIComponent` leaves, so that the URL survives being pasted into other text. */
const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);

/** The web client's URL of a Customer Card. It takes the company's name, never its id. */
export function customerCardUrl(settings: Settings, companyName: string, customerNumber: string): string {
  const template = settings.BC_CUSTOMER_URL_TEMPLATE;
  if (template !== undefined) return template.replaceAll('%1', () => encode(customerNumber));
  const filter = `'No.' IS '${customerNumber.replaceAll("'", "''")}'`;
  const environment = `${encode(settings.BC_TENANT_ID)}/${encode(settings.BC_ENVIRONMENT)}`;
  return `${settings.BC_WEB_URL}/${environment}/?company=${encode(companyName)}&page=${CUSTOMER_CARD_PAGE}&filter=${encode(filter)}`;
}
