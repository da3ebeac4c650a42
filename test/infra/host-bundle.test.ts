import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { buildBundle } from '../../infra/build/bundle.ts';
import { buildDeploymentZip } from '../../infra/build/deployment-zip.ts';
import script from './host-fixture/sample.client.js';
import style from './host-fixture/sample.css';
import { fixtureEntry, startFixtureHost } from './host-fixture/start.ts';

test('the deployment zip runs by itself, with dynamic imports as chunks and text files as text', async () => {
  const files = unzipSync(await buildDeploymentZip(fixtureEntry));
  expect(Object.keys(files).filter((name) => !/^dist\/app\/.*\.js$/.test(name))).toEqual(['host.json', 'package.json']);
  expect(strFromU8(files['dist/app/index.js']!)).not.toContain('loaded on first use');

  const folder = await mkdtemp(join(tmpdir(), 'bc-dialer-zip-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const [name, bytes] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), bytes);
  }
  const host = await startFixtureHost({ appFile: join(folder, JSON.parse(strFromU8(files['package.json']!)).main) });
  onTestFinished(() => host.stop());
  expect(await (await host.fetch('/lazy')).text()).toBe('loaded on first use');
  expect(await (await host.fetch('/texts')).json()).toEqual({ style, script });
  expect([style, script]).toEqual(['p {\n  color: teal;\n}\n', "document.title = 'sample';\n"]);
});

test('an app that imports from infra/ is not packaged', async () => {
  await expect(buildDeploymentZip('infra/local/keys.ts')).rejects.toThrow('must not import from infra/');
});

test("zod's translations stay out of a bundle", async () => {
  const outDirectory = await mkdtemp(join(tmpdir(), 'bc-dialer-zod-'));
  onTestFinished(() => rm(outDirectory, { recursive: true }));
  const { outputs } = await buildBundle({ outDirectory, entry: 'infra/local/app-events.ts' });
  const bundled = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  expect(bundled.filter((path) => path.includes('/locales/'))).toEqual([expect.stringMatching(/\/en\.js$/)]);
});
