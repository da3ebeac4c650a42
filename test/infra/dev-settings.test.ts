import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readUserSettings } from '../../infra/cli/dev-settings.ts';

const folder = mkdtempSync(join(tmpdir(), 'bc-dialer-settings-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content: string | Buffer, environment = {}) {
  const path = join(folder, 'local.settings.json');
  writeFileSync(path, content);
  return readUserSettings(path, environment);
}

test('the environment wins over the file, and blank values count as not set', async () => {
  const file = JSON.stringify({ Values: { A: 'file', B: 'file', C: 3, D: false, BC_API_URL: ' ' } });
  expect(await read(file, { A: 'environment', B: '', no_proxy: 'intranet' })).toEqual({
    A: 'environment',
    B: 'file',
    C: '3',
    D: 'false',
    no_proxy: 'intranet',
    NO_PROXY: 'intranet,127.0.0.1,localhost',
  });
});

test.each(['utf8', 'utf16le'] as const)('a %s file with a byte-order mark is read', async (encoding) => {
  expect(await read(Buffer.from('\uFEFF{"Values":{"A":"é"}}', encoding))).toMatchObject({ A: 'é' });
});

test.each([
  ['{"Values":{"A":sample-secret}}', /is not valid JSON/],
  ['{"A":"sample-secret"}', /expected an object of settings.*Values/s],
  ['{"Values":{"A":["sample-secret"]}}', /Values\.A/],
  ['{"IsEncrypted":true,"Values":{}}', /func settings decrypt/],
])('%s is refused without quoting a value', async (content, expected) => {
  const message = await read(content).catch(String);
  expect(message).toMatch(expected);
  expect(message).not.toContain('sample-sec');
});
