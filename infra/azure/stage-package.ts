// Unpacks the deployment zip into the folder that azd zips, so that `azd up` ships what `npm run package` builds.
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { buildDeploymentZip } from '../build/deployment-zip.ts';

// Relative to the azd service's folder, where its hooks run. It is the `dist` of azure.yaml.
const folder = '.cache/azure-package';

const files = unzipSync(await buildDeploymentZip());
await rm(folder, { recursive: true, force: true });
for (const [name, contents] of Object.entries(files)) {
  await mkdir(dirname(join(folder, name)), { recursive: true });
  await writeFile(join(folder, name), contents);
}
