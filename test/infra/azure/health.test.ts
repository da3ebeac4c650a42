import { afterAll, beforeAll, expect, it } from 'vitest';
import { startEnvironment, type TestEnvironment } from '../../support/environment.ts';

let environment: TestEnvironment;

beforeAll(async () => {
  environment = await startEnvironment({ entry: 'functions/health.ts', directory: false });
});
afterAll(() => environment.stop());

async function probe(appUrl: string, method = 'GET') {
  const response = await fetch(`${appUrl}/api/health`, { method });
  return [response.status, await response.text(), response.headers.get('cache-control')];
}

it.each(['GET', 'HEAD'])('answers an anonymous %s with an empty 200, and calls nothing', async (method) => {
  expect(await probe(environment.appUrl, method)).toEqual([200, '', 'no-store']);
  for (const { url } of [environment.businessCentral, environment.nextiva]) {
    expect(await (await fetch(`${url}/_control/requests`)).json()).toEqual([]);
  }
});

it('answers an empty 503 while a Key Vault reference is unresolved', async () => {
  const host = await environment.startHost({
    settings: { NEXTIVA_AUTH_TEXT: '@Microsoft.KeyVault(VaultName=sample;SecretName=NEXTIVA-AUTH-TEXT)' },
  });
  expect(await probe(host.url)).toEqual([503, '', 'no-store']);
});
