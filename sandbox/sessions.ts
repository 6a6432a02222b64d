import { createHash, randomBytes } from 'node:crypto';
import { Dice } from './world/dice.js';

export const SIGN_OUTS = ['revoked', 'login_redirect', 'unauthorized', 'checkpoint'] as const;
export type SignOut = (typeof SIGN_OUTS)[number];

export type SessionChange =
  | { type: 'sign_in'; token: string; member: number }
  | { type: 'sign_out'; member: number; how: SignOut }
  | { type: 'retire_cookie'; value: string };

export function newToken(): string {
  return `AQED${randomBytes(48).toString('base64url')}`;
}

const HASH_PREFIX = 'sha256:';

const digestOf = (cookie: string): string => HASH_PREFIX + createHash('sha256').update(cookie).digest('hex');
const hashOnce = (cookie = ''): string => (cookie.startsWith(HASH_PREFIX) ? cookie : digestOf(cookie));

/** The change as it may be stored. People paste their real cookies into the sandbox too, so only hashes are kept. */
export function withHashedCookie<Change extends { type: string; token?: string; value?: string }>(
  change: Change,
): Change {
  if (change.type === 'sign_in') return { ...change, token: hashOnce(change.token) };
  if (change.type === 'retire_cookie') return { ...change, value: hashOnce(change.value) };
  return change;
}

/** Who each `li_at` cookie stands for. It takes changes whose cookies are hashed. */
export class Sessions {
  readonly #sessions = new Map<string, { member: number; ended?: SignOut }>();
  readonly #retired = new Set<string>();

  apply(change: SessionChange): void {
    if (change.type === 'sign_in') this.#sessions.set(change.token, { member: change.member });
    else if (change.type === 'retire_cookie') this.#retired.add(change.value);
    else
      for (const session of this.#sessions.values())
        if (session.member === change.member) session.ended ??= change.how;
  }

  find(token: string): { member: number; ended?: SignOut } | undefined {
    return this.#sessions.get(digestOf(token));
  }

  isRetired(cookieValue: string): boolean {
    return this.#retired.has(digestOf(cookieValue));
  }
}

/** Any cookie that looks real signs in as some member, so that sample cookies can be tried out. */
export function memberForUnknownToken(token: string, worldSize: number): number | undefined {
  return /^AQED.{16,}/.test(token) ? new Dice(token).below(worldSize) : undefined;
}
