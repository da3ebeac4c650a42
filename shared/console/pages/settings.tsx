import { Card } from '../parts/blocks.tsx';
import { ChecksCard } from '../parts/checks-card.tsx';
import { Table } from '../parts/table.tsx';
import type { Route } from '../route.ts';
import { type ShownSetting, shownSettings } from '../shown-settings.ts';
import type { Visit } from '../visit.ts';

/** A setting stands in the first group that fits its name. */
const GROUPS: [title: string, names: RegExp][] = [
  ['Business Central', /^BC_/],
  ['Nextiva', /^NEXTIVA_/],
  ['Fault codes', /^(FAQ|GRAPH)_/],
  ['Azure', /^(AzureWebJobs|AZURE_|IDENTITY_|WEBSITE_)/],
  ['Pop, sync and console', /^/],
];

const groupOf = ({ name }: ShownSetting): string | undefined => GROUPS.find(([, names]) => names.test(name))?.[0];

function showSettings(visit: Visit): Response | Promise<Response> {
  const settings = shownSettings(visit.platform.settings);
  return visit.page(
    {
      title: 'Settings',
      lead: "The values in force, with secrets masked. Change them in the function app's settings.",
    },
    <>
      <ChecksCard title="Configuration check" part="checks" />
      {GROUPS.map(([title]) => (
        <Card title={title}>
          <div class="halves">
            <Table
              rows={settings.filter((setting) => groupOf(setting) === title)}
              empty="None."
              columns={{
                Setting: ({ name }) => <code>{name}</code>,
                Value: ({ value, masked }) => (
                  <span class={value === undefined || masked ? 'quiet' : undefined}>{value ?? 'Not set'}</span>
                ),
              }}
            />
          </div>
        </Card>
      ))}
    </>,
  );
}

export const settingsRoutes: Route[] = [{ method: 'GET', path: '/settings', needs: 'operate', handle: showSettings }];
