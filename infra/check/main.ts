// `npm run check:infra [-- al | bicep]` runs the real compilers over everything that Node cannot check.
// `-- write` renews the files in infra/azure that are made from the settings schema and from the template.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkAl } from './check-al.ts';
import { checkBicep, writeAzureFiles } from './check-bicep.ts';

const checks = new Map([
  ['bicep', checkBicep],
  ['al', checkAl],
  ['write', writeAzureFiles],
]);

const asked = process.argv.slice(2);
const scratch = await mkdtemp(join(tmpdir(), 'bc-dialer-check-'));
for (const name of asked.length > 0 ? asked : ['bicep', 'al']) {
  try {
    const check = checks.get(name);
    if (!check) throw new Error(`There is no such check. Choose from: ${[...checks.keys()].join(', ')}.`);
    await check(scratch);
  } catch (error) {
    console.error(`\nFAILED ${name}: ${error instanceof Error ? error.message : String(error)}\n`);
    process.exitCode = 1;
  }
}
await rm(scratch, { recursive: true, force: true });
