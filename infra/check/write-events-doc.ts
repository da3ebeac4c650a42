// `npx tsx infra/check/write-events-doc.ts` renews docs/events.md.
import { writeFile } from 'node:fs/promises';
import { eventsDoc } from './events-doc.ts';

await writeFile(new URL('../../docs/events.md', import.meta.url), eventsDoc());
