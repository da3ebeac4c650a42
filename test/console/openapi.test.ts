import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { openApiDocument } from '../../shared/console/api/openapi.ts';

test('docs/openapi.json is what the schemas give (run this test with --update to write it)', async () => {
  const options = { ...(await resolveConfig('docs/openapi.json')), parser: 'json' };
  await expect(await format(JSON.stringify(openApiDocument()), options)).toMatchFileSnapshot('../../docs/openapi.json');
});
