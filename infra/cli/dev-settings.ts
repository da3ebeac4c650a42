import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { errorMessage } from '../local/error-message.ts';
import { parseJson } from '../local/host/http-exchange.ts';

const settingsFile = z.object({
  IsEncrypted: z.literal(false, 'encrypted settings cannot be read; run `func settings decrypt`').optional(),
  Values: z.record(
    z.string(),
    z.union([z.string(), z.number(), z.boolean()], 'expected text, a number or a boolean').transform(String),
    'expected an object of settings',
  ),
});

async function readSettingsFile(path: string): Promise<Record<string, string>> {
  const bytes = await readFile(path).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ENOENT') throw new Error(`Cannot read ${path}: ${errorMessage(cause)}`, { cause });
  });
  if (!bytes) return {};
  // Windows PowerShell writes UTF-16. The decoder drops a byte-order mark.
  const json = parseJson(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  // The parser's own message is left out because it quotes the file, which holds secrets.
  if (json === undefined) throw new Error(`${path} is not valid JSON. Look for a comment or a trailing comma.`);
  const parsed = settingsFile.safeParse(json);
  if (!parsed.success) throw new Error(`${path} is not a settings file:\n${z.prettifyError(parsed.error)}`);
  return parsed.data.Values;
}

/**
 * The developer's own settings. As with Core Tools, the environment wins over the file.
 * Blank ones are left out: a blank URL would put the vendor's default address in place of a stand-in's.
 */
export async function readUserSettings(path: string, environment: NodeJS.ProcessEnv): Promise<Record<string, string>> {
  const entries = [...Object.entries(await readSettingsFile(path)), ...Object.entries(environment)];
  const settings = Object.fromEntries(entries.filter((entry): entry is [string, string] => Boolean(entry[1]?.trim())));
  // The storage SDK would send even loopback requests to a proxy.
  const direct = [settings.NO_PROXY ?? settings.no_proxy ?? [], '127.0.0.1', 'localhost'].flat().join(',');
  return { ...settings, NO_PROXY: direct };
}
