import type { z } from 'zod';
import { logIdOf } from '../../interactions/interaction.ts';
import { type Check, runChecks } from '../../verify/index.ts';
import { requestedLog } from '../requested-call.ts';
import type { Route } from '../route.ts';
import type { Visit } from '../visit.ts';
import { checksRequest, type configurationAnswer } from './shapes.ts';

function answer(checks: Check[]): Response {
  const body: z.infer<typeof configurationAnswer> = { ok: checks.every(({ status }) => status !== 'fail'), checks };
  return Response.json(body);
}

async function runFurtherChecks(visit: Visit): Promise<Response> {
  const options = await visit.json(checksRequest);
  const { sessionid, createTestCustomer } = options;
  if (sessionid !== undefined && !visit.viewer.seesEverything) await requestedLog(visit, logIdOf(sessionid));
  await visit.recordChange(`Ran the checks${createTestCustomer ? ', with a test customer' : ''}`, sessionid);
  return answer(await runChecks(visit.platform, options));
}

export const configurationRoutes: Route[] = [
  {
    method: 'GET',
    path: '/api/v1/configuration',
    needs: 'checkConfiguration',
    handle: async ({ platform }) => answer(await runChecks(platform)),
  },
  { method: 'POST', path: '/api/v1/configuration/checks', needs: 'operate', handle: runFurtherChecks },
];
