import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { platformSettings } from '../../shared/settings/core.ts';
import { readSettings, settingsSchema } from '../../shared/settings/settings.ts';

const required = {
  AzureWebJobsStorage: 'UseDevelopmentStorage=true',
  WEBSITE_HOSTNAME: 'dialer.example.com',
  BC_TENANT_ID: 'tenant',
  BC_ENVIRONMENT: 'Sandbox',
  BC_COMPANY: 'Sample',
  BC_CLIENT_ID: 'client',
  BC_CLIENT_SECRET: 'sample-secret',
  NEXTIVA_AUTH_TEXT: 'user:sample-password',
};

test('the defaults are the documented ones, and blank counts as unset', () => {
  expect(readSettings({ ...required, MAX_ATTEMPTS: ' ', DEFAULT_REGION: ' gb ', BC_COMPANION: 'True' })).toMatchObject({
    APP_URL: 'https://dialer.example.com',
    BC_COMPANION: true,
    MAX_ATTEMPTS: 3,
    DEFAULT_REGION: 'GB',
    POP_DEADLINE_MS: 2000,
    NEXTIVA_DOWNLOAD_HOSTS: ['storage.googleapis.com'],
  });
});

test('every problem is named at once, and no secret has a default', () => {
  expect(() => readSettings({})).toThrow(
    /BC_TENANT_ID.*BC_COMPANY.*NEXTIVA_AUTH_TEXT.*AzureWebJobsStorage.*APP_URL.*BC_CLIENT_SECRET/,
  );
});

test.each([
  ['BC_CLIENT_SECRET', '@Microsoft.KeyVault(SecretUri=hush)', /Key Vault reference/],
  ['NEXTIVA_AUTH_TEXT', 'hush', /user:password/],
  ['NEXTIVA_LOGIN_URL', 'http://hush.example.com', /https/],
  ['NEXTIVA_DOWNLOAD_HOSTS', 'https://hush.example.com/', /host names/],
  ['BC_CUSTOMER_URL_TEMPLATE', 'https://example.com/hush', /%1/],
  ['SYNC_SCHEDULE', 'hush', /schedule/],
  ['OWN_NUMBERS', '4155550100,hush', /item 2/],
  ['DEFAULT_REGION', 'hush', /country code/],
  ['POP_DEADLINE_MS', '60001', /100 to 60000/],
  ['RETENTION_DAYS', '0', /number from/],
])('a wrong %s is named, and its value is not quoted', (name, value, cause) => {
  const read = () => readSettings({ ...required, [name]: value });
  expect(read).toThrow(new RegExp(`${name}.*${cause.source}`));
  expect(read).not.toThrow(/hush/);
});

test('every setting an administrator can choose is in the docs', () => {
  const docs = readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(`docs/${name}`, 'utf8'))
    .join();
  expect(
    Object.keys(settingsSchema.shape).filter((name) => !(name in platformSettings) && !docs.includes(`\`${name}\``)),
  ).toEqual([]);
});
