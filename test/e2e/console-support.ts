// What the console's end-to-end and browser tests share.
import { expect } from 'vitest';
import type { z } from 'zod';
import type { SignedInFetch } from '../../infra/local/app-client.ts';
import type { CallInput, EmailInput } from '../../infra/local/stand-ins/nextiva/inputs.ts';
import { interactionAnswer } from '../../shared/console/api/shapes.ts';
import type { TestEnvironment } from '../support/environment.ts';
import { eventually } from '../support/eventually.ts';

export type Logged = z.infer<typeof interactionAnswer>;

/** The user's object id is their name, and their email `name@example.com`. */
export const signInAs = (environment: TestEnvironment, name: string, ...roles: string[]) =>
  environment.signIn({ oid: name, email: `${name}@example.com`, roles: roles.map((role) => `Dialer.${role}`) });

export const interactionPath = (sessionid: string) => `/api/v1/interactions/${encodeURIComponent(sessionid)}`;

export const isLinked = ({ artifacts, attachments }: Logged) =>
  [...artifacts, ...attachments].every(({ state }) => state === 'linked');

export function consoleKit(environment: TestEnvironment) {
  const reader = signInAs(environment, 'reader', 'ListenToAllRecordings');

  const settled = (sessionid: string, isDone = isLinked) =>
    eventually(async () => {
      const logged = interactionAnswer.parse(await (await (await reader)(interactionPath(sessionid))).json());
      expect(logged).toSatisfy(isDone);
      return logged;
    });

  return {
    settled,
    /** Adds a call to Nextiva, ends it and waits for the sync. */
    async call(call: CallInput & { from: string }, isDone = isLinked) {
      const sessionid = environment.nextiva.addCall(call);
      await environment.webhook('CallEnds', { phonenum: call.from, sessionid });
      return settled(sessionid, isDone);
    },
    async email(email: EmailInput & { from: string }, isDone = isLinked) {
      const sessionid = environment.nextiva.addEmail(email);
      await environment.webhook('EmailEnds', { email: email.from, sessionid });
      return settled(sessionid, isDone);
    },
    /** Sends a form as a browser on one of the console's pages does. */
    post: (user: SignedInFetch, path: string, fields: Record<string, string> | [string, string][] = {}) =>
      user(path, {
        method: 'POST',
        redirect: 'manual',
        headers: { origin: environment.appUrl },
        body: new URLSearchParams(fields),
      }),
  };
}

export type ConsoleKit = ReturnType<typeof consoleKit>;

export const textAt = async (user: SignedInFetch, path: string) => (await user(path)).text();

export async function statusAt(user: SignedInFetch, path: string) {
  const response = await user(path, { redirect: 'manual' });
  await response.arrayBuffer();
  return response.status;
}

export const partOf = (logged: Logged, kind: string) => logged.artifacts.find((artifact) => artifact.kind === kind)!;
