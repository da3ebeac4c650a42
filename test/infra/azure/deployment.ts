// What Azure would create for a sample deployment. `npm run check:infra` fails when a snapshot is out of date.
import { readFileSync } from 'node:fs';
import type { sampleDeployments } from '../../../infra/check/sample-deployments.ts';

interface Resource<Properties> {
  type: string;
  name: string;
  sku?: unknown;
  tags?: Record<string, string>;
  properties: Properties;
}

export function deployment(name: keyof typeof sampleDeployments) {
  const resources: Resource<never>[] = JSON.parse(readFileSync(`infra/azure/snapshots/${name}.json`, 'utf8'));
  const all = <Properties = unknown>(type: string): Resource<Properties>[] =>
    resources.filter((resource) => resource.type.endsWith(`/${type}`));
  const site = all<{ siteConfig: { appSettings: { name: string; value: string }[] } }>('sites')[0]!;
  return {
    all,
    site,
    /** Without the names of their parents. */
    namesOf: (type: string) => all(type).map((resource) => resource.name.split('/').at(-1)!),
    settings: Object.fromEntries(site.properties.siteConfig.appSettings.map((item) => [item.name, item.value])),
  };
}
