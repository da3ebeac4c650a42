// The parts of `npm run check:infra` that need no compiler.
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { dependenciesOf, findAlApps } from '../../infra/check/al-apps.ts';
import { expectAccepted, expectRefused } from '../../infra/check/expectations.ts';

const check = (name: string) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'infra/check/main.ts', name], {
    env: { PATH: '' },
    encoding: 'utf8',
  });

it('fails loudly on a machine without .NET', () => {
  expect(check('al')).toMatchObject({ status: 1, stderr: expect.stringContaining('CANNOT RUN dotnet') });
});

it('fails when asked for a check that does not exist', () => {
  expect(check('biceps')).toMatchObject({ status: 1, stderr: expect.stringContaining('Choose from: bicep, al') });
});

it('analyses the extensions, and builds them on declarations', async () => {
  const apps = await findAlApps('infra/business-central');
  const extensions = apps.filter(({ isSymbols }) => !isSymbols);
  expect(extensions.map(({ name }) => name)).toEqual(['bc-dialer Companion', 'bc-dialer Fault Codes']);
  expect(dependenciesOf(extensions[0]!, apps).map(({ name }) => name)).toEqual(['System', 'Application']);
  expect(() => dependenciesOf(extensions[0]!, extensions)).toThrow('needs an app named "System"');
  expect(() => dependenciesOf(extensions[0]!, [...apps, ...apps])).toThrow('Several apps');
});

it('takes neither a success nor an unrelated failure for a noticed mistake', () => {
  const result = { succeeded: false, stdout: '', stderr: '', output: 'out of memory' };
  expect(() => expectRefused('a typo', 'Fone', result)).toThrow('did not notice');
  expect(() => expectRefused('a typo', 'Fone', { ...result, succeeded: true, output: 'Fone' })).toThrow(
    'did not notice',
  );
  expect(() => expectAccepted('an app', result)).toThrow('out of memory');
});
