// The checks of the fault-code sync. They write nothing and send no mail.
import { FeedError } from '../adapters/faq/faq-feed.ts';
import { catalogueOf } from '../fault-codes/catalogue.ts';
import { checkItemGroups } from '../fault-codes/compare.ts';
import { isUnderWay } from '../fault-codes/run.ts';
import { headlineOf, showTime } from '../fault-codes/summary.ts';
import { faultCodeClientsOf, faultCodesOf } from '../wiring/fault-codes.ts';
import type { Platform } from '../wiring/platform.ts';
import { type Check, createProbeRunner, fail, type Finding, pass, warn } from './check.ts';

const RECENT_RUNS = 20;
const FEED_CURE = 'Check FAQ_URL, its credentials and the FAQ_…_FIELDS settings, or correct the entry in the FAQ.';

async function feedFinding(platform: Platform): Promise<Finding> {
  try {
    const { area, symptom, fault, resolution } = catalogueOf(await faultCodeClientsOf(platform).feed());
    const detail = `It has ${area.items.size} areas, ${symptom.items.size} symptoms, ${fault.items.size} faults and ${resolution.items.size} resolutions.`;
    const strays = platform.settings.FAQ_ITEM_GROUPS.map(({ areaId }) => areaId).filter((id) => !area.items.has(id));
    return strays.length === 0
      ? pass(detail)
      : warn(`${detail} FAQ_ITEM_GROUPS names areas that it lacks: ${strays.join(', ')}.`, 'Correct FAQ_ITEM_GROUPS.');
  } catch (error) {
    // Told in full: it lists the feed's fields.
    if (error instanceof FeedError) return fail(error.message, FEED_CURE);
    throw error;
  }
}

async function tablesFinding(platform: Platform): Promise<Finding> {
  const { tables } = faultCodeClientsOf(platform);
  await tables.revision();
  await checkItemGroups({ settings: platform.settings, tables });
  const records = await tables.records();
  return pass(
    `Read all six tables: ${records.length} records, ${records.filter(({ active }) => active).length} of them active.`,
  );
}

async function mailFinding(platform: Platform): Promise<Finding> {
  if (platform.settings.FAQ_MAIL_TO.length === 0)
    return warn('Runs are not mailed.', 'Set FAQ_MAIL_TO and FAQ_MAIL_FROM.');
  await faultCodeClientsOf(platform).mailer.signIn();
  return pass('Signed in to Microsoft Graph. Only a run shows whether the app may send.');
}

async function lastRunFinding(platform: Platform): Promise<Finding> {
  const run = (await faultCodesOf(platform).history.list(RECENT_RUNS)).find(
    (each) => !each.preview && !isUnderWay(each),
  );
  if (!run) return pass('There has been no run yet.');
  const detail = `${showTime(run.requestedAt)}: ${headlineOf(run)}.`;
  const cure = `Read it in the console, or with: bc-dialer fault-codes show ${run.id}`;
  if (run.state !== 'done') return warn(`${detail} ${run.detail ?? ''}`, cure);
  return run.mail?.detail === undefined ? pass(detail) : warn(`${detail} Its mail failed: ${run.mail.detail}`, cure);
}

export async function faultCodeChecks(platform: Platform): Promise<Check[]> {
  if (platform.settings.FAQ_URL === undefined) {
    return [{ id: 'fault-codes', title: 'Fault codes', ...pass('The sync is off, because FAQ_URL is not set.') }];
  }
  const check = createProbeRunner(platform.settings);
  return Promise.all([
    check({ id: 'fault-codes-feed', title: 'FAQ feed', cure: FEED_CURE, run: () => feedFinding(platform) }),
    check({
      id: 'fault-codes-tables',
      title: 'Fault-code tables',
      cure: 'Install the fault-code extension, give the app the permission set BCF Integration, and check FAQ_ITEM_GROUPS.',
      run: () => tablesFinding(platform),
    }),
    check({
      id: 'fault-codes-mail',
      title: 'Fault-code mail',
      cure: 'Check GRAPH_TENANT_ID, GRAPH_CLIENT_ID and GRAPH_CLIENT_SECRET, or the managed identity.',
      run: () => mailFinding(platform),
    }),
    check({
      id: 'fault-codes-last-run',
      title: 'Last fault-code run',
      cure: 'See the check of table storage.',
      run: () => lastRunFinding(platform),
    }),
  ]);
}
