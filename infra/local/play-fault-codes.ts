// Plays the fault-code sync: an operator's rebuild, a day's changes in the FAQ, the scheduled run, and its mail.
import { readUserSettings } from '../cli/dev-settings.ts';
import type { SignedInFetch } from './app-client.ts';
import type { Environment } from './environment.ts';
import { eventually } from './eventually.ts';
import { laterSampleFeed, sampleFeed } from './stand-ins/faq/sample-feed.ts';

const FIRST_NEW_FAULT_ID = 900;

/** It is safe to repeat: the feed starts from the sample list, and each play adds a fault of its own. */
export async function playFaultCodes(
  environment: Environment,
  user: SignedInFetch,
  print: (line: string) => void,
): Promise<void> {
  const { appUrl, businessCentral, faq, graph } = environment;
  // A real feed is not ours to change, and real recipients should not get sample mail.
  const own = Object.keys(await readUserSettings('local.settings.json', process.env)).filter((name) =>
    /^(FAQ|GRAPH)_/.test(name),
  );
  if (own.length > 0) return print(`\nFault codes are not played, because you have set ${own.join(', ')}.`);

  /** Waits for the mail of the run that `start` starts, which must have succeeded. */
  async function mailOf(kind: string, start: () => Promise<void>): Promise<{ subject: string; content: string }> {
    const earlier = new Set(graph.mail());
    await start();
    const isNew = (mail: ReturnType<typeof graph.mail>[number]): boolean =>
      !earlier.has(mail) && mail.subject.includes(kind);
    const mail = await eventually(() => graph.mail().find(isNew) ?? false);
    if (!mail.content.includes('\nChanges:'))
      throw new Error(`The fault-code ${kind} did not succeed.\n${mail.content}`);
    return mail;
  }

  print('\nFault codes (sample): an operator rebuilds them from the FAQ feed');
  faq.setFeed(sampleFeed);
  const rebuilt = await mailOf('rebuild', async () => {
    const body = new URLSearchParams({ confirm: 'REBUILD' });
    const answer = await user('/fault-codes/rebuild', {
      method: 'POST',
      headers: { origin: appUrl },
      body,
      redirect: 'manual',
    });
    if (answer.status !== 303) throw new Error(`The console answered ${answer.status} to the rebuild.`);
  });
  print(`  ${rebuilt.subject}`);

  print('\nThe FAQ gains a fault, rewords one and loses one. The daily run sends this mail:');
  const newFaults = businessCentral.faultCodes
    .records()
    .filter(({ entity, faqId }) => entity === 'faultCodes' && Number(faqId) >= FIRST_NEW_FAULT_ID);
  faq.setFeed(laterSampleFeed(FIRST_NEW_FAULT_ID + newFaults.length));
  const synced = await mailOf('sync', () => environment.runTimer('syncFaultCodes'));
  for (const line of [`Subject: ${synced.subject}`, '', ...synced.content.split('\n')]) print(`  | ${line}`.trimEnd());
}
