// Sends plain-text mail through Microsoft Graph.
import { z } from 'zod';
import type { Clock } from '../../basics/clock.ts';
import { RefusedError } from '../../basics/failures.ts';
import type { Settings } from '../../settings/settings.ts';
import { createEntraTokens } from '../http/entra-tokens.ts';
import { jsonOf } from '../http/exchange.ts';
import { withToken } from '../http/token-cache.ts';
import type { Upstream } from '../http/upstream.ts';

export interface Mail {
  subject: string;
  text: string;
}

export interface Mailer {
  /** Resolves when Graph has accepted the mail. Graph has no idempotency key, so a repeat can deliver it twice. */
  send(mail: Mail): Promise<void>;
  /** Signs in, and sends nothing. */
  signIn(): Promise<void>;
}

const errorBody = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

/** Mail from `FAQ_MAIL_FROM` to `FAQ_MAIL_TO`. */
export function createGraphMailer(deps: { settings: Settings; upstream: Upstream; clock: Clock }): Mailer {
  const { settings, upstream } = deps;
  const tokens = createEntraTokens(
    {
      loginUrl: settings.GRAPH_LOGIN_URL,
      tenantId: settings.GRAPH_TENANT_ID ?? settings.BC_TENANT_ID,
      clientId: settings.GRAPH_CLIENT_ID,
      clientSecret: settings.GRAPH_CLIENT_SECRET,
      scope: 'https://graph.microsoft.com/.default',
    },
    deps,
  );

  return {
    async signIn() {
      await tokens.get();
    },

    async send({ subject, text }) {
      const message = {
        subject,
        body: { contentType: 'Text', content: text },
        toRecipients: settings.FAQ_MAIL_TO.map((address) => ({ emailAddress: { address } })),
      };
      const answer = await withToken(tokens, (token) =>
        upstream.send({
          what: 'sending mail',
          url: `${settings.GRAPH_API_URL}/v1.0/users/${encodeURIComponent(settings.FAQ_MAIL_FROM ?? '')}/sendMail`,
          method: 'POST',
          headers: { authorization: `Bearer ${token.value}`, 'content-type': 'application/json' },
          body: JSON.stringify({ message, saveToSentItems: false }),
        }),
      );
      const { status } = answer;
      if (status === 202) return;
      const { code = '', message: reason = '' } = errorBody.safeParse(jsonOf(answer)).data?.error ?? {};
      const said = `sending mail got ${[status, code].join(' ').trim()}${reason && `: ${reason}`}`;
      if (status === 401 || status === 403) {
        throw upstream.refusedCredentials(`the app needs Mail.Send for FAQ_MAIL_FROM: ${said}`, status);
      }
      throw new RefusedError('Microsoft Graph', said, { status, code });
    },
  };
}
