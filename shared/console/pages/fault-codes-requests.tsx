// An operator's requests for a run. Each is queued, since a run can outlast an HTTP request.
import { z } from 'zod';
import { Refusal } from '../../access/refusal.ts';
import { userLabel } from '../../access/users.ts';
import { MODES } from '../../fault-codes/plan.ts';
import { runPath, type RunRequest } from '../../fault-codes/run.ts';
import { faultCodesOf } from '../../wiring/fault-codes.ts';
import { Card } from '../parts/blocks.tsx';
import { Field, PostButton } from '../parts/forms.tsx';
import type { Visit } from '../visit.ts';

async function request(visit: Visit, what: string, asked: Omit<RunRequest, 'trigger' | 'user'>): Promise<Response> {
  const faultCodes = faultCodesOf(visit.platform);
  if (!faultCodes.enabled) throw new Refusal(400, 'The fault-code sync is off, because FAQ_URL is not set.');
  await visit.recordChange(what);
  return visit.redirect(
    runPath(await faultCodes.enqueue({ ...asked, trigger: 'console', user: userLabel(visit.viewer) })),
  );
}

export async function requestPreview(visit: Visit): Promise<Response> {
  const { mode } = await visit.form(z.object({ mode: z.enum(MODES).default('incremental') }));
  return request(visit, 'Asked for a preview of the fault codes', { mode, preview: true });
}

export const requestSync = (visit: Visit): Promise<Response> =>
  request(visit, 'Started a fault-code sync', { mode: 'incremental' });

export async function requestRebuild(visit: Visit): Promise<Response> {
  const error = 'type REBUILD to go ahead';
  await visit.form(z.object({ confirm: z.string({ error }).regex(/^rebuild$/i, { error }) }));
  return request(visit, 'Started a rebuild of the fault codes', { mode: 'rebuild' });
}

export async function confirmRun(visit: Visit): Promise<Response> {
  const held = await faultCodesOf(visit.platform).heldRun();
  if (held?.id !== visit.param('id')) throw new Refusal(400, 'This run is not waiting for confirmation.');
  return request(visit, `Confirmed fault-code run ${held.id}`, { mode: 'incremental', confirmed: held.fingerprint });
}

export function showRebuild(visit: Visit): Response | Promise<Response> {
  const actions = (
    <PostButton action="/fault-codes/preview" fields={{ mode: 'rebuild' }}>
      Preview the rebuild
    </PostButton>
  );
  return visit.page(
    { title: 'Rebuild the fault codes', actions },
    <Card>
      <p>
        Every record in the six tables becomes inactive, and the whole feed is imported. Records with a known FAQ id are
        reactivated under their codes. Nothing is deleted, and documents keep their values.
      </p>
      <form class="filters" method="post" action="/fault-codes/rebuild">
        <Field label="Type REBUILD to confirm" name="confirm" required />
        <button class="button danger">Rebuild</button>
      </form>
    </Card>,
  );
}
