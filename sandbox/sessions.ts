import { randomBytes } from 'node:crypto';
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

/** Who each `li_at` cookie stands for. */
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
    return this.#sessions.get(token);
  }

  isRetired(cookieValue: string): boolean {
    return this.#retired.has(cookieValue);
  }
}

/** Any cookie that looks real signs in as some member, so that sample cookies can be tried out. */
export function memberForUnknownToken(token: string, worldSize: number): number | undefined {
  return /^AQED.{16,}/.test(token) ? new Dice(token).below(worldSize) : undefined;
}
