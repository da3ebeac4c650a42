// Reads and checks all app settings at once.
import { z } from 'zod';
import { accessProblems, accessSettings } from './access.ts';
import { coreProblems, coreSettings, platformSettings } from './core.ts';
import { faultCodeProblems, faultCodeSettings } from './fault-codes.ts';

export const settingsSchema = z.object({
  ...platformSettings,
  ...coreSettings,
  ...accessSettings,
  ...faultCodeSettings,
});

export type Settings = z.infer<typeof settingsSchema> & { APP_URL: string };

/** Settings whose value is never shown: secrets, and URLs or connection strings that can hold one. */
export const isSecretSetting = (name: string): boolean =>
  /SECRET|PASSWORD|AUTH_TEXT|AUTH_HEADER|^AzureWebJobsStorage$|^ARTIFACT_CONTAINER_URL$|^IDENTITY_/.test(name);

export class SettingsError extends Error {
  override readonly name = 'SettingsError';
  readonly problems: string[];

  constructor(problems: string[]) {
    super(`The app settings are wrong: ${problems.join('; ')}.`);
    this.problems = problems;
  }
}

/** Throws a `SettingsError` that lists every problem and quotes no value. A blank setting counts as not set. */
export function readSettings(environment: Record<string, string | undefined>): Settings {
  const given = Object.fromEntries(
    Object.keys(settingsSchema.shape).map((name) => [name, environment[name]?.trim() || undefined]),
  );
  // Azure hands over a Key Vault reference that it could not resolve as its literal text.
  const unresolved = Object.keys(given).filter((name) => /^@Microsoft\.KeyVault\(/i.test(given[name] ?? ''));
  const parsed = settingsSchema.safeParse(given, { jitless: true });
  const problems = new Set([
    ...unresolved.map((name) => `${name} is a Key Vault reference that Azure could not resolve`),
    ...(parsed.error?.issues ?? []).map((issue) => `${issue.path.join('.')} ${issue.message}`),
    ...coreProblems(given),
    ...accessProblems(given),
    ...faultCodeProblems(given),
  ]);
  if (!parsed.success || problems.size > 0) throw new SettingsError([...problems]);
  const host = parsed.data.WEBSITE_HOSTNAME ?? '';
  const scheme = /^(localhost|127\.0\.0\.1)(:|$)/.test(host) ? 'http' : 'https';
  return { ...parsed.data, APP_URL: parsed.data.APP_URL ?? `${scheme}://${host}` };
}
