// The sync in this process, against Azurite and the stand-ins. No queue worker runs: tests hand messages over themselves.
import { startServices } from '../../infra/local/services.ts';
import { sampleFeed } from '../../infra/local/stand-ins/faq/sample-feed.ts';
import { BUSY } from '../../shared/adapters/storage/job-lease.ts';
import type { RunRequest } from '../../shared/fault-codes/run.ts';
import { readSettings } from '../../shared/settings/settings.ts';
import { faultCodesOf } from '../../shared/wiring/fault-codes.ts';
import { createPlatform } from '../../shared/wiring/platform.ts';

export type World = Awaited<ReturnType<typeof startWorld>>;

export async function startWorld() {
  const services = await startServices({ port: 0, samples: false });
  const { businessCentral: bc, faq, graph } = services.standIns;
  const office = bc.faultCodes;
  const events: Record<string, unknown>[] = [];
  const time = { aheadMs: 0 };
  bc.setRateLimit(Infinity);

  /** Another process of the app. */
  function app(settings: Record<string, string | undefined> = {}) {
    const platform = createPlatform({
      settings: readSettings({ ...services.settings, APP_URL: 'http://127.0.0.1:1', ...settings }),
      log: (event, fields) => events.push({ event, ...fields }),
      clock: () => Date.now() + time.aheadMs,
    });
    const faultCodes = faultCodesOf(platform);
    async function run(request: Partial<RunRequest> = {}) {
      const outcome = await faultCodes.runNow({ mode: 'incremental', trigger: 'schedule', ...request });
      if (outcome === BUSY) throw new Error('Another run is under way.');
      return outcome;
    }
    return { ...faultCodes, platform, run };
  }

  return {
    bc,
    faq,
    graph,
    office,
    events,
    time,
    app,
    settings: services.settings,
    stop: () => services.stop(),
    snapshot: () => structuredClone(office.records()),
    rows: (entity: string, faqId?: string) =>
      office.records().filter((row) => row.entity === entity && (faqId === undefined || row.faqId === faqId)),
    /** An empty company, the sample feed, and no memory of issued codes. */
    async reset() {
      office.tables.records.clear();
      Object.assign(office.tables, { failAtChange: undefined, faultReporting: true });
      for (const standIn of [bc, faq, graph]) standIn.clearFaults();
      faq.setFeed(sampleFeed);
      events.length = 0;
      await app().platform.storage.blobs.removeAll('fault-codes/records/');
    },
  };
}
