import { z } from 'zod';
import { type Clock, SECOND_MS } from '../../basics/clock.ts';
import { describeFailure, OutageError } from '../../basics/failures.ts';
import type { Settings } from '../../settings/settings.ts';
import { jsonOf } from './exchange.ts';
import { managedIdentity } from './managed-identity.ts';
import { createTokenCache, type Token, type TokenCache } from './token-cache.ts';
import type { Upstream } from './upstream.ts';

export interface EntraSignIn {
  loginUrl: string;
  tenantId: string;
  scope: string;
  /** Without a secret, the app signs in as its managed identity. */
  clientId: string | undefined;
  clientSecret: string | undefined;
}

const granted = z.object({ access_token: z.string(), expires_in: z.coerce.number() });
const denied = z.object({ error: z.string(), error_description: z.string().optional() });

/** Application tokens from Microsoft Entra. */
export function createEntraTokens(
  signIn: EntraSignIn,
  deps: { upstream: Upstream; settings: Settings; clock: Clock },
): TokenCache {
  const { upstream, settings, clock } = deps;

  async function asManagedIdentity(): Promise<Token> {
    try {
      const credential = await managedIdentity(settings);
      const token = await credential.getToken(signIn.scope, { abortSignal: AbortSignal.timeout(20 * SECOND_MS) });
      if (!token) throw new Error('no token was issued');
      return { value: token.token, expiresAt: token.expiresOnTimestamp };
    } catch (error) {
      throw upstream.refusedCredentials(`the managed identity could not sign in (${describeFailure(error)})`);
    }
  }

  async function withSecret(clientSecret: string): Promise<Token> {
    const answer = await upstream.send({
      what: 'signing in',
      url: `${signIn.loginUrl}/${encodeURIComponent(signIn.tenantId)}/oauth2/v2.0/token`,
      method: 'POST',
      body: new URLSearchParams({
        grant_type: 'client_credentials',
        client_id: signIn.clientId ?? '',
        client_secret: clientSecret,
        scope: signIn.scope,
      }),
      repeatable: true,
      signsIn: true,
    });
    const token = granted.safeParse(jsonOf(answer)).data;
    if (token) return { value: token.access_token, expiresAt: clock() + token.expires_in * SECOND_MS };
    if (answer.status === 200) throw new OutageError(upstream.system, 'signing in gave no token', { kind: 'down' });
    const refusal = denied.safeParse(jsonOf(answer)).data;
    const code = /AADSTS\d+/.exec(refusal?.error_description ?? '')?.[0] ?? refusal?.error ?? answer.status;
    throw upstream.refusedCredentials(`signing in was refused (${code}); check the tenant, client id and secret`);
  }

  const { clientSecret } = signIn;
  return createTokenCache(async () => {
    try {
      return await (clientSecret === undefined ? asManagedIdentity() : withSecret(clientSecret));
    } catch (error) {
      // The request that waited for this token was never sent.
      if (error instanceof OutageError) error.details.maybeApplied = false;
      throw error;
    }
  }, clock);
}
