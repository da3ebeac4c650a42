// `npm run check:infra [-- al | bicep]` runs the real compilers over everything that Node cannot check.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkAl } from './check-al.ts';

const checks = new Map([['al', checkAl]]);

const asked = process.argv.slice(2);
const scratch = await mkdtemp(join(tmpdir(), 'bc-dialer-check-'));
for (const name of asked.length > 0 ? asked : checks.keys()) {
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
