import { randomBytes } from 'node:crypto';
import { refusal } from './errors.ts';
import { userIdOf } from './store.ts';
import { hexId } from './workitems.ts';

/** The one login that the stand-in accepts. The colon in the password catches a careless split. */
export const apiUser = { username: 'api.user@example.com', password: 'sample:password' };

function encoded(value: object): string {
  return Buffer.from(JSON.stringify(value)).toString('base64url');
}

/** The tokens issued since the stand-in started. */
export class Tokens {
  readonly #expiries = new Map<string, number>();

  issue(lifetimeSeconds: number): string {
    const { username } = apiUser;
    const iat = Math.floor(Date.now() / 1000);
    const exp = iat + lifetimeSeconds;
    const claims = { sub: username, username, userId: userIdOf(username), tenantId: hexId('tenant'), iat, exp };
    const token = `${encoded({ alg: 'HS256', typ: 'JWT' })}.${encoded(claims)}.${randomBytes(32).toString('base64url')}`;
    this.#expiries.set(token, exp * 1000);
    return token;
  }

  /** Throws a 401 unless this is exactly a live token. */
  check(token: string | undefined): void {
    if (!token) throw refusal(401, 'No token was sent');
    if (/^bearer /i.test(token)) throw refusal(401, 'The token must be sent without a prefix');
    if ((this.#expiries.get(token) ?? 0) <= Date.now()) throw refusal(401, 'The token is unknown or has expired');
  }

  expireAll(): void {
    this.#expiries.clear();
  }
}
