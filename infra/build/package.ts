// `npm run package [-- FILE]` writes the deployment zip.
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buildDeploymentZip } from './deployment-zip.ts';

const path = process.argv[2] ?? 'bc-dialer.zip';
const zip = await buildDeploymentZip();
await mkdir(dirname(path), { recursive: true });
await writeFile(path, zip);
console.log(`Wrote ${path} (${Math.round(zip.length / 1024)} KiB)`);
