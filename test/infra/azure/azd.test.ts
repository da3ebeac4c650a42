import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { buildDeploymentZip } from '../../../infra/build/deployment-zip.ts';
import { deployment } from './deployment.ts';

const { services } = parse(await readFile('azure.yaml', 'utf8'));

it('deploys its service to the function app', () => {
  expect(Object.keys(services)).toEqual([deployment('first').site.tags!['azd-service-name']]);
});

it('ships the files of the deployment zip, and nothing left from an earlier run', async () => {
  const project = await mkdtemp(join(tmpdir(), 'bc-dialer-azd-'));
  onTestFinished(() => rm(project, { recursive: true, force: true }));
  const dist = join(project, services.app.dist);
  await mkdir(dist, { recursive: true });
  await writeFile(join(dist, 'stale.js'), '');

  const { posix, windows } = services.app.hooks.prepackage;
  const script = posix.run.split(' ').at(-1);
  expect(windows.run).toContain(script);
  const [zip] = await Promise.all([
    buildDeploymentZip(),
    promisify(execFile)(process.execPath, [resolve('node_modules/tsx/dist/cli.mjs'), resolve(script)], {
      cwd: project,
    }),
  ]);

  const files = unzipSync(zip);
  const staged = (await readdir(dist, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dist, join(entry.parentPath, entry.name)).replaceAll('\\', '/'));
  expect(staged.toSorted()).toEqual(Object.keys(files).toSorted());
  for (const name of staged)
    expect([name, (await readFile(join(dist, name))).equals(files[name]!)]).toEqual([name, true]);
});
