import { cp, mkdtemp } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { type AlApp, dependenciesOf, findAlApps } from './al-apps.ts';
import { restoreAlCompiler } from './al-compiler.ts';
import { expectAccepted, expectRefused, plantMistake } from './expectations.ts';
import type { ProgramResult } from './run-program.ts';

const root = join(import.meta.dirname, '../business-central');

/** Compiles every AL app, then shows on a copy that a misspelt field would have been noticed. */
export async function checkAl(scratch: string): Promise<void> {
  const compiler = await restoreAlCompiler();
  const apps = await findAlApps(root);
  const built = new Map<AlApp, string>();

  async function compile(app: AlApp): Promise<ProgramResult & { outFile: string }> {
    const packageCache = await mkdtemp(join(scratch, 'al-'));
    for (const dependency of dependenciesOf(app, apps)) {
      const file = await build(dependency);
      await cp(file, join(packageCache, basename(file)));
    }
    const outFile = `${packageCache}.app`;
    return { ...(await compiler({ folder: app.folder, packageCache, outFile, analyze: !app.isSymbols })), outFile };
  }

  async function build(app: AlApp): Promise<string> {
    const earlier = built.get(app);
    if (earlier) return earlier;
    const result = await compile(app);
    expectAccepted(`AL ${relative(root, app.folder)}`, result);
    built.set(app, result.outFile);
    return result.outFile;
  }

  for (const app of apps) await build(app);

  const companion = apps.find(({ folder }) => folder === join(root, 'dialer'));
  if (!companion) throw new Error('The companion extension is missing from infra/business-central/dialer.');
  const folder = join(scratch, 'misspelt-al');
  await cp(companion.folder, folder, { recursive: true });
  await plantMistake(join(folder, 'src/BCDCustomerMobilesAPI.Page.al'), '"Mobile Phone No."', '"Mobile Fone No."');
  expectRefused('a misspelt AL field', 'Mobile Fone No.', await compile({ ...companion, folder }));
}
