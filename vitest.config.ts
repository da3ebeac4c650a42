import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';
import { textExtensions } from './infra/build/bundle.ts';

// The id hides the file's ending from Vite, which would otherwise process it as CSS or JavaScript.
const textId = /^\0text:(.+)\.text$/;

/** Imports style sheets and browser scripts as text, as the bundle does. */
const textImports: Plugin = {
  name: 'text-imports',
  enforce: 'pre',
  resolveId(source, importer) {
    const isText = source.startsWith('.') && textExtensions.some((extension) => source.endsWith(extension));
    return isText && importer ? `\0text:${resolve(dirname(importer), source)}.text` : undefined;
  },
  async load(id) {
    const path = textId.exec(id)?.[1];
    return path && `export default ${JSON.stringify(await readFile(path, 'utf8'))};`;
  },
};

const endToEnd = ['test/e2e/**/*.test.{ts,tsx}', 'test/infra/dev-command.test.ts'];
const browser = ['test/browser/**/*.test.{ts,tsx}'];

export default defineConfig({
  plugins: [textImports],
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 180_000,
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.{ts,tsx}'], exclude: [...endToEnd, ...browser] },
      },
      { extends: true, test: { name: 'e2e', include: endToEnd } },
      { extends: true, test: { name: 'browser', include: browser } },
    ],
  },
});
