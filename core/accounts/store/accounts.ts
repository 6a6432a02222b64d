import type { Selectable, Updateable } from 'kysely';
import { Secret } from '../../secret.js';
import type { Cipher } from '../../store/cipher.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import { openColumn, sealColumn } from '../../store/sealed-columns.js';
import type { Tx } from '../../store/store.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import type { Cookie } from '../cookie.js';
import type { TransportChoice } from '../relay.js';

export type Account = Selectable<Tables['accounts']>;

const ACCOUNTS = { name: 'accounts', jsonColumns: ['pace', 'rhythm', 'rests', 'operations'] };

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

export function findAccountsByIds(db: Db, ids: readonly string[]): Promise<Account[]> {
  return db.selectFrom('accounts').selectAll().where('id', 'in', ids).orderBy('seq').execute();
}

export function getAccount(db: Db, id: string): Promise<Account> {
  return db.selectFrom('accounts').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export interface MemberAccounts {
  account: Account;
  /** The same member's accounts in other tenants, which share its gaps and budgets. */
  twins: readonly Account[];
}

/** Gives nothing if the account has been deleted. `lock` is for a transaction. */
export async function findMemberAccounts(
  db: Db,
  id: string,
  { lock = false } = {},
): Promise<MemberAccounts | undefined> {
  const accounts = await db
    .selectFrom('accounts')
    .selectAll()
    .where('memberKey', '=', db.selectFrom('accounts').select('memberKey').where('id', '=', id))
    .orderBy('seq')
    .$if(lock, (query) => query.forNoKeyUpdate())
    .execute();
  const account = accounts.find((one) => one.id === id);
  return account && { account, twins: accounts.filter((one) => one !== account) };
}

export function listAccounts(
  db: Db,
  { accountIds, ...by }: Reach & { userId?: string },
  page: PageQuery,
): Promise<Page<Account>> {
  const query = db
    .selectFrom('accounts')
    .selectAll()
    .where((where) => where.and(by));
  return readPage(query.where(isOfAccounts('id', accountIds)), page);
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

/** Unlike `lockAccount`, this also keeps anything new from referring to the account. */
export function lockAccountForDeletion(tx: Tx, id: string): Promise<Account> {
  return tx.db.selectFrom('accounts').selectAll().where('id', '=', id).forUpdate().executeTakeFirstOrThrow();
}

/** Does for an array of account ids what a foreign key does: it fails if one has been deleted, and holds off a deletion until the commit. */
export async function pinAccounts(tx: Tx, ids: readonly string[]): Promise<void> {
  for (const id of ids)
    await tx.db
      .selectFrom('accounts')
      .select('id')
      .where('id', '=', id)
      .forKeyShare()
      .executeTakeFirstOrThrow();
}

/** Changes `account` itself at once, and its row before the transaction's next statement. */
export function updateAccount(tx: Tx, account: Account, change: Updateable<Tables['accounts']>): void {
  tx.updates.apply(ACCOUNTS, account, change);
}

export function cookiesOf(cipher: Cipher, account: Pick<Account, 'id' | 'sealedCookies'>): Secret<Cookie[]> {
  return new Secret(
    JSON.parse(openColumn(cipher, 'accounts.sealedCookies', account.id, account.sealedCookies).reveal()),
  );
}

/** Stands for a proxy whose URL could not be decrypted, so that the account does not go on without one. */
export const LOST_PROXY = new Secret('');

export function proxyUrlOf(cipher: Cipher, { id, sealedProxyUrl }: Account): Secret | null {
  return sealedProxyUrl ? openColumn(cipher, 'accounts.sealedProxyUrl', id, sealedProxyUrl) : null;
}

export function sealCookies(cipher: Cipher, id: string, cookies: readonly Cookie[]): string {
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

export function lockAccountsOf(tx: Tx, tenantId: string): Promise<Account[]> {
  return tx.db
    .selectFrom('accounts')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .orderBy('seq')
    .forNoKeyUpdate()
    .execute();
}
