import { randomUUID } from 'node:crypto';
import { unescape as unescapeQuery } from 'node:querystring';
import { timeZoneSchema } from '../pacing/calendar.js';
import { DEFAULT_PACE } from '../pacing/pace.js';
import { RESTED } from '../pacing/rhythm.js';
import type { Secret } from '../secret.js';
import type { Tx } from '../store/store.js';
import { getTenant } from '../tenants/store/tenants.js';
import { recordEvent } from '../webhooks/record-event.js';
import { applyCookieChanges, type Cookie, type CookieChange } from './cookie.js';
import { reportRest } from './limits.js';
import { memberKeyOf } from './member.js';
import type { AccountState } from './session.js';
import type { Account, AccountSettings } from './store/accounts.js';
import { cookiesOf, lockAccount, sealCookies, settingColumns, updateAccount } from './store/accounts.js';
import { findCarried, restMember } from './store/members.js';

/** Makes no more requests for a while: at all, or of one budget. */
export async function restAccount(
  tx: Tx,
  account: Account,
  what: keyof Account['rests'],
  forMs: number,
): Promise<void> {
  const until = Math.max(account.rests[what] ?? 0, tx.now.getTime() + forMs);
  updateAccount(tx, account, { rests: JSON.stringify({ ...account.rests, [what]: until }) });
  const timesInARow = what === 'all' ? account.throttleStreak : 1;
  for (const rested of [account, ...(await restMember(tx, account))])
    await reportRest(tx, rested, what, timesInARow);
}

export interface CheckedSession extends AccountSettings {
  tenantId: string;
  userId: string;
  member: Pick<Account, 'memberId' | 'publicId' | 'name' | 'premium'>;
  cookies: Secret<Cookie[]>;
}

/** LinkedIn's pages keep the browser's time zone in a cookie. */
function timeZoneOfBrowser(cookies: readonly Cookie[]): string | undefined {
  const value = cookies.find(({ name }) => name === 'timezone')?.value;
  return timeZoneSchema.safeParse(value && unescapeQuery(value)).data;
}

/** Creates the account, or renews its session and wakes the work that was parked. */
export async function saveSession(
  tx: Tx,
  existing: Account | undefined,
  session: CheckedSession,
): Promise<Account> {
  const id = existing?.id ?? randomUUID();
  const columns = {
    ...session.member,
    ...settingColumns(tx.cipher, id, session),
    state: 'active' as const,
    sessionError: null,
    sealedCookies: sealCookies(tx.cipher, id, session.cookies.reveal()),
    connectedAt: tx.now,
  };
  if (existing) {
    updateAccount(tx, existing, { ...columns, sessionVersion: existing.sessionVersion + 1 });
    tx.announce({ type: 'account', accountId: existing.id });
    return existing;
  }
  const memberKey = memberKeyOf(session.member.memberId, await getTenant(tx.db, session.tenantId));
  const { rhythm = RESTED, rests = {}, lastActionAt } = await findCarried(tx.db, memberKey);
  const account = await tx.db
    .insertInto('accounts')
    .values({
      ...columns,
      id,
      tenantId: session.tenantId,
      userId: session.userId,
      timeZone: session.timeZone ?? timeZoneOfBrowser(session.cookies.reveal()) ?? 'UTC',
      pace: JSON.stringify(DEFAULT_PACE),
      memberKey,
      rhythm: JSON.stringify(rhythm),
      rests: JSON.stringify(rests),
      lastActionAt,
      createdAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  for (const rest of Object.keys(rests)) await reportRest(tx, account, rest as keyof Account['rests']);
  return account;
}

const SIGN_IN_COOKIES = ['li_at', 'JSESSIONID'];

/**
 * Applies the `Set-Cookie` headers of a response to a request made with `sessionVersion`, and gives
 * the version that the request's own session now has. A response to older cookies changes nothing.
 */
export async function saveCookieChanges(
  tx: Tx,
  { accountId, sessionVersion }: { accountId: string; sessionVersion: number },
  changes: Secret<CookieChange[]>,
): Promise<number> {
  const account = await lockAccount(tx, accountId);
  if (account.sessionVersion !== sessionVersion) return sessionVersion;
  const cookies = applyCookieChanges(cookiesOf(tx.cipher, account).reveal(), changes.reveal());
  const rotated = changes
    .reveal()
    .some((change) => SIGN_IN_COOKIES.includes(change.name) && 'value' in change);
  updateAccount(tx, account, {
    sealedCookies: sealCookies(tx.cipher, accountId, cookies),
    sessionVersion: sessionVersion + (rotated ? 1 : 0),
  });
  return account.sessionVersion;
}

/** Stops the account and tells its owner, once however many requests meet the same wall. */
export async function expireSession(
  tx: Tx,
  account: Account,
  { reason, message }: { reason: Exclude<AccountState, 'active'>; message: string },
): Promise<void> {
  if (account.state !== 'active') return;
  updateAccount(tx, account, { state: reason, sessionError: message });
  await recordEvent(tx, { tenantId: account.tenantId, accountId: account.id }, 'session_expired', {
    reason,
    message,
  });
  tx.announce({ type: 'account', accountId: account.id });
}
