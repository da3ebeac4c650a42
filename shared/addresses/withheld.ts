// What carriers send in place of a caller ID.
import { onKeypad } from './phone-text.ts';

const WORDS = new RegExp(
  `\\b(?:${[
    'anon|anonym\\w*|anonim\\w*|anoniem|restricted|unavailable|blocked|unknown|private|withheld|hidden|suppressed',
    'unidentified|unlisted|confidential|none|n a|out ?of ?area|pay ?phone',
    'not ?(?:available|provided|known)|no ?(?:caller|number|cli|cid|id|name)\\w*',
    'unbekannt\\w*|unterdruckt\\w*|privat\\w*|prive|privad[oa]|inconnu|masque|cache|indisponible|no disponible',
    'ocult[oa]|desconocid[oa]|desconhecid[oa]|restringid[oa]|restrito|sconosciuto|riservato|nascosto',
    'onbekend|afgeschermd|ukjent|ukendt|okant|skjult|dolt|hemligt|tuntematon|nieznany|zastrzezony',
  ].join('|')})\\b|аноним|скрыт|неизвест|非通知|匿名|未知`,
);
/** Carriers are known to send these, so they count even where the digits happen to be a valid number. */
const CERTAIN_SPELLINGS = ['anonymous', 'restricted', 'unavailable'].map(onKeypad);
const OTHER_SPELLINGS = ['blocked', 'unknown', 'private', 'withheld', 'outofarea', 'payphone', 'suppressed'].map(
  onKeypad,
);

/** True for digits that mean "withheld" whatever else they might be. */
export function isWithheldCode(digits: string): boolean {
  return /^(?:0+|10{7,})$/.test(digits) || isSpelling(digits, CERTAIN_SPELLINGS);
}

/** True for digits that mean "withheld" unless they are a valid number. */
export function resemblesWithheldCode(digits: string): boolean {
  return isSpelling(digits, OTHER_SPELLINGS) || /^\d{1,3}0{8,}$/.test(digits);
}

/** True when the text says, in one of several languages, that there is no caller ID. */
export function hasWithheldWord(text: string): boolean {
  const words = text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ');
  return WORDS.test(words);
}

function isSpelling(digits: string, spellings: string[]): boolean {
  return spellings.includes(digits.replace(/^(?:00|011)?1?/, ''));
}
