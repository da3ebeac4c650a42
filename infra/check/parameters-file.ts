// Bicep reads an environment variable only by a literal name, so the parameters file lists every setting.
import { platformSettings } from '../../shared/settings/core.ts';
import { isSecretSetting, settingsSchema } from '../../shared/settings/settings.ts';

const generatedPart = /(?<=^\/\/ The rest is written from the settings schema.*\n)[^]*/m;

function variable(name: string, settings: string[]): string {
  const lines = settings.map((setting) => `  ${setting}: readEnvironmentVariable('${setting}', '')\n`);
  return `var ${name} = {\n${lines.join('')}}\n`;
}

/** The text of `main.bicepparam` with its list of settings brought up to date. */
export function withCurrentSettings(text: string): string {
  if (!generatedPart.test(text)) throw new Error('main.bicepparam has lost the comment that starts its settings.');
  const names = Object.keys(settingsSchema.shape).filter((name) => !(name in platformSettings));
  const plain = names.filter((name) => !isSecretSetting(name));
  return text.replace(generatedPart, `${variable('plain', plain)}${variable('secret', names.filter(isSecretSetting))}`);
}
