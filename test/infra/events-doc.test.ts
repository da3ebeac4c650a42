import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { eventsDoc } from '../../infra/check/events-doc.ts';

it('keeps docs/events.md in step with the catalogue', () => {
  expect(readFileSync('docs/events.md', 'utf8'), 'Run `npx tsx infra/check/write-events-doc.ts`').toBe(eventsDoc());
});
