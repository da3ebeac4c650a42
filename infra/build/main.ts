import { buildBundle, buildCli } from './bundle.ts';

await Promise.all([buildBundle({ outDirectory: 'dist/app' }), buildCli('dist/cli')]);
