import { randomUUID } from 'node:crypto';
import type { Selectable, Updateable } from 'kysely';
import { applyCookieChanges, type Cookie, type CookieChange } from '../domain/cookie.js';
import { DEFAULT_PACE } from '../domain/pacing/pace.js';
import { RESTED } from '../domain/pacing/rhythm.js';
import type { TransportChoice } from '../domain/relay.js';
import { Secret } from '../domain/secret.js';
import type { Cipher } from './cipher.js';
import type { Db } from './database.js';
import { recordEvent } from './events.js';
import { wakeJobsOf } from './jobs.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { AccountState, Tables } from './schema.js';
import { openColumn, sealColumn } from './sealed-columns.js';
import type { Tx } from './store.js';

export type Account = Selectable<Tables['accounts']>;

/** What the owner may set. Anything left out stays as it is. */
export interface AccountSettings {
  userAgent?: string | null;
  proxyUrl?: Secret | null;
  timeZone?: string;
  transport?: TransportChoice;
}

export function findAccount(
  db: Db,
  tenantId: string,
  by: { userId: string } | { memberId: string } | { id: string },
): Promise<Account | undefined> {
  return db
    .selectFrom('accounts')
    .selectAll()
    .where((where) => where.and({ tenantId, ...by }))
    .executeTakeFirst();
}

export function getAccount(db: Db, id: string): Promise<Account> {
  return db.selectFrom('accounts').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export function listAccounts(db: Db, tenantId: string, page: PageQuery): Promise<Page<Account>> {
  return readPage(db.selectFrom('accounts').selectAll().where('tenantId', '=', tenantId), page);
}

/** The lock that orders all of an account's decisions. Take it before the lock of any job. */
export function lockAccount(tx: Tx, id: string): Promise<Account> {
  return tx.db
    .selectFrom('accounts')
    .selectAll()
    .where('id', '=', id)
    .forNoKeyUpdate()
    .executeTakeFirstOrThrow();
}

/** Keeps the row in hand current, since one transaction often changes an account several times. */
export async function updateAccount(
  tx: Tx,
  account: Account,
  change: Updateable<Tables['accounts']>,
): Promise<void> {
  const row = await tx.db
    .updateTable('accounts')
    .set(change)
    .where('id', '=', account.id)
    .returning(Object.keys(change) as (keyof Account)[])
    .executeTakeFirstOrThrow();
  Object.assign(account, row);
}

/** Makes no more requests for a while: at all, or of one budget. */
export async function restAccount(
  tx: Tx,
  account: Account,
  what: keyof Account['rests'],
  forMs: number,
): Promise<void> {
  const until = Math.max(account.rests[what] ?? 0, tx.now.getTime() + forMs);
  await updateAccount(tx, account, { rests: JSON.stringify({ ...account.rests, [what]: until }) });
}

export function cookiesOf(cipher: Cipher, account: Pick<Account, 'id' | 'sealedCookies'>): Secret<Cookie[]> {
  return new Secret(
    JSON.parse(openColumn(cipher, 'accounts.sealedCookies', account.id, account.sealedCookies).reveal()),
  );
}

export function proxyUrlOf(cipher: Cipher, { id, sealedProxyUrl }: Account): Secret | null {
  return sealedProxyUrl ? openColumn(cipher, 'accounts.sealedProxyUrl', id, sealedProxyUrl) : null;
}

function sealCookies(cipher: Cipher, id: string, cookies: readonly Cookie[]): string {
  return sealColumn(cipher, 'accounts.sealedCookies', id, new Secret(JSON.stringify(cookies)));
}

export function settingColumns(
  cipher: Cipher,
  id: string,
  { userAgent, timeZone, proxyUrl, transport }: AccountSettings,
): Partial<Pick<Account, 'userAgent' | 'timeZone' | 'sealedProxyUrl' | 'transport'>> {
  return {
    userAgent,
    timeZone,
    transport,
    sealedProxyUrl: proxyUrl && sealColumn(cipher, 'accounts.sealedProxyUrl', id, proxyUrl),
  };
}

export interface CheckedSession extends AccountSettings {
  tenantId: string;
  userId: string;
  member: Pick<Account, 'memberId' | 'publicId' | 'name' | 'premium'>;
  cookies: Secret<Cookie[]>;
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
    await updateAccount(tx, existing, { ...columns, sessionVersion: existing.sessionVersion + 1 });
    await wakeJobsOf(tx, existing);
    return existing;
  }
  return tx.db
    .insertInto('accounts')
    .values({
      ...columns,
      id,
      tenantId: session.tenantId,
      userId: session.userId,
      timeZone: session.timeZone ?? 'UTC',
      pace: JSON.stringify(DEFAULT_PACE),
      rhythm: JSON.stringify(RESTED),
      createdAt: tx.now,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
}

const SIGN_IN_COOKIES = ['li_at', 'JSESSIONID'];

/**
 * Applies the `Set-Cookie` headers of an answer to a request made with `sessionVersion`, and gives
 * the version that the request's own session now has. An answer to older cookies changes nothing.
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
  await updateAccount(tx, account, {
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
  await updateAccount(tx, account, { state: reason, sessionError: message });
  await recordEvent(tx, { tenantId: account.tenantId, accountId: account.id }, 'session_expired', {
    reason,
    message,
  });
  await wakeJobsOf(tx, account);
}
