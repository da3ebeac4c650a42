import { cp, mkdir, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type BicepCompiler, restoreBicepCompiler } from './bicep-compiler.ts';
import { expectAccepted, expectRefused, plantMistake } from './expectations.ts';
import { withCurrentSettings } from './parameters-file.ts';
import { sampleDeployments } from './sample-deployments.ts';
import { evaluate, snapshotText } from './snapshot.ts';

const root = join(import.meta.dirname, '../azure');

async function copyTemplate(scratch: string): Promise<string> {
  const folder = await mkdtemp(join(scratch, 'bicep-'));
  await cp(root, folder, { recursive: true });
  return folder;
}

async function takeSnapshots(bicep: BicepCompiler, folder: string): Promise<Map<string, string>> {
  const snapshots = new Map<string, string>();
  for (const [name, variables] of Object.entries(sampleDeployments)) {
    expectAccepted(`Bicep for the ${name} sample deployment`, await evaluate(bicep, folder, variables));
    const path = join(root, 'snapshots', `${name}.json`);
    snapshots.set(path, await snapshotText(folder, path));
  }
  return snapshots;
}

/** Compiles and lints the template, holds the snapshots to it, and shows that mistakes would have been noticed. */
export async function checkBicep(scratch: string): Promise<void> {
  const bicep = await restoreBicepCompiler();
  const build = (folder: string): ReturnType<BicepCompiler> =>
    bicep(['build', join(folder, 'main.bicep'), '--stdout', '--no-restore']);
  expectAccepted('Bicep main.bicep', await build(root));

  const copy = await copyTemplate(scratch);
  for (const [path, text] of await takeSnapshots(bicep, copy)) {
    const kept = await readFile(path, 'utf8').catch(() => '');
    if (kept.replaceAll('\r\n', '\n') !== text) {
      throw new Error(`${path} is out of date. Run \`npm run check:infra -- write\`, and review what changes.`);
    }
  }

  const withoutSecret = { ...sampleDeployments.first, NEXTIVA_AUTH_TEXT: '' };
  expectRefused(
    'a deployment without its secret',
    'missing: NEXTIVA_AUTH_TEXT',
    await evaluate(bicep, copy, withoutSecret),
  );
  await plantMistake(join(copy, 'modules/storage.bicep'), 'allowSharedKeyAccess', 'allowSharedKeys');
  expectRefused('a wrong Bicep property', '"allowSharedKeys"', await build(copy));
}

/** Renews the list of settings in `main.bicepparam`, then the snapshots. */
export async function writeAzureFiles(scratch: string): Promise<void> {
  const parameters = join(root, 'main.bicepparam');
  await writeFile(parameters, withCurrentSettings(await readFile(parameters, 'utf8')));
  const snapshots = await takeSnapshots(await restoreBicepCompiler(), await copyTemplate(scratch));
  await mkdir(join(root, 'snapshots'), { recursive: true });
  for (const [path, text] of snapshots) await writeFile(path, text);
}
