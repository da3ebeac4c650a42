import type { Mailbox } from './mailbox.ts';

/** Matched against the local part with each run of punctuation written as one dash. */
const AUTOMATIC_NAMES = [
  /^(?:mail(?:er)?-?daemon|postmaster|mail-?delivery-?(?:sub)?system|double-bounce|microsoftexchange[\da-f]{32})$/,
  /(?:^|-)(?:no|do-?not|don-?t)-?(?:reply|replies|respond|response)(?![a-z])|noreply$|^noreply|donotreply/,
  /(?:^|-)(?:auto-?(?:reply|responder|response|mailer)|ne-?pas-?repondre|n[ao]o?-?respond(?:a|er)|nicht-?antworten)(?![a-z])/,
  /^bounces?(?:$|\d|-.*\d)|^bounces-|-bounces(?:$|-)/,
];
const AUTOMATIC_SUBDOMAIN = /(?:^|\.)(?:no-?reply|do-?not-?reply|bounces?)\.(?!com?\.\w\w$)[^.]+\./;

/** True for a name that mail systems use and no person reads, such as `mailer-daemon`. */
export function isAutomaticName(local: string): boolean {
  // What follows a plus is a tag: buyer+noreply is still the buyer.
  const name = local.replace(/[+=].*/, '').replace(/[\s._'-]+/g, '-');
  return AUTOMATIC_NAMES.some((pattern) => pattern.test(name));
}

/** True for the sender of bounces and of mail that takes no reply. */
export function isAutomaticSender({ local, domain }: Mailbox): boolean {
  return isAutomaticName(local) || AUTOMATIC_SUBDOMAIN.test(domain);
}
