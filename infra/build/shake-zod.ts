import { readFile } from 'node:fs/promises';
import type { Plugin } from 'esbuild';

const namedImport = "import { z } from 'zod';";

/**
 * esbuild cannot tree-shake a re-exported namespace, so `import { z }` would put all of zod and its
 * translations into every cold start. The namespace import means the same and is shaken.
 */
export const shakeZod: Plugin = {
  name: 'shake-zod',
  setup(build) {
    build.onLoad({ filter: /\.tsx?$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!source.includes(namedImport)) return undefined;
      return { contents: source.replace(namedImport, "import * as z from 'zod';"), loader: 'default' };
    });
  },
};
