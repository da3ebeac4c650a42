import { type Clock, MINUTE_MS } from '../../basics/clock.ts';

export interface Token {
  value: string;
  expiresAt: number;
}

export interface TokenCache<T extends Token = Token> {
  get(): Promise<T>;
  /** Drops a token the other side refused. One that has been replaced since is left alone. */
  discard(token: T): void;
}

/** Keeps a token until shortly before it expires. One renewal serves all who wait for it. */
export function createTokenCache<T extends Token>(obtain: () => Promise<T>, clock: Clock): TokenCache<T> {
  let held: { token: T; renewAt: number } | undefined;
  let renewal: Promise<T> | undefined;

  async function renew(): Promise<T> {
    try {
      const token = await obtain();
      held = { token, renewAt: token.expiresAt - Math.min(2 * MINUTE_MS, (token.expiresAt - clock()) / 4) };
      return token;
    } finally {
      renewal = undefined;
    }
  }

  return {
    get: async () => (held && clock() < held.renewAt ? held.token : (renewal ??= renew())),
    discard(token) {
      if (held?.token === token) held = undefined;
    },
  };
}

/** Sends with the current token, and once more with a new one if that is answered with 401. */
export async function withToken<T extends Token, R extends { status: number }>(
  tokens: TokenCache<T>,
  send: (token: T) => Promise<R>,
): Promise<R> {
  const token = await tokens.get();
  const answer = await send(token);
  if (answer.status !== 401) return answer;
  tokens.discard(token);
  return send(await tokens.get());
}
