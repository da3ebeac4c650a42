import { execFile } from 'node:child_process';
import { dirname } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sampleFeed } from '../../infra/local/stand-ins/faq/sample-feed.ts';
import { builtCli } from '../support/builds.ts';
import { startEnvironment, type TestEnvironment } from '../support/environment.ts';
import { eventually } from '../support/eventually.ts';

let env: TestEnvironment;
let cli: string;
beforeAll(async () => void ([env, cli] = await Promise.all([startEnvironment({ directory: false }), builtCli()])));
afterAll(() => env.stop());

/** Runs without the means to send mail, as on an operator's machine. */
function faultCodes(...args: string[]) {
  const options = { cwd: dirname(cli), env: { ...env.localSettings, GRAPH_CLIENT_SECRET: '' } };
  return new Promise<{ code: unknown; text: string }>((resolve) => {
    execFile(process.execPath, [cli, 'fault-codes', ...args], options, (error, out, err) =>
      resolve({ code: error?.code ?? 0, text: out + err }),
    );
  });
}
const ending = (code: number, text: string) => ({ code, text: expect.stringContaining(text) });

test('a rebuild needs --yes, a dry run writes nothing, and the app mails the real one', async () => {
  expect(await faultCodes('rebuild')).toEqual(ending(1, 'Add --yes'));
  expect(await faultCodes('rebuild', '--dry-run')).toEqual(ending(0, 'Fault codes: 9 added'));
  expect(await faultCodes('runs')).toEqual(ending(0, 'no run yet'));
  expect(env.businessCentral.faultCodes.records()).toEqual([]);

  expect(await faultCodes('rebuild', '--yes')).toEqual(ending(0, '40 added'));
  await eventually(() => env.graph.mail().some(({ subject }) => subject === 'Fault codes, rebuild: 40 added'));
  expect(await faultCodes('record', '184')).toEqual(ending(0, 'SHAFT-WORN "Shaft seal is worn", active, FAQ id 184'));
});

test('a held sync fails until it is confirmed by its id', async () => {
  env.faq.setFeed(sampleFeed.slice(0, 5));
  const held = await faultCodes('sync', '--json');
  const { run } = JSON.parse(held.text);
  expect([held.code, run.state]).toEqual([1, 'held']);

  expect(await faultCodes('show', run.id)).toEqual(ending(0, `fault-codes confirm ${run.id}`));
  expect(await faultCodes('confirm', 'other')).toEqual(ending(1, `Run ${run.id} is.`));
  expect(await faultCodes('confirm', run.id)).toEqual(ending(0, '20 inactivated'));
});
