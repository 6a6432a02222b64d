import type { Selectable } from 'kysely';
import type { Secret } from '../../secret.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { hashOf } from '../../tenants/store/api-keys.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import { type Account, findAccount, lockAccount } from './accounts.js';

export type Browser = Selectable<Tables['browsers']>;
export type Named = Pick<Browser, 'tenantId' | 'userId'>;

export async function lockAccountOf(tx: Tx, { tenantId, userId }: Named): Promise<Account | undefined> {
  const account = await findAccount(tx.db, tenantId, { userId });
  return account && lockAccount(tx, account.id);
}

/** Notes that the browser is there. Gives nothing if its token no longer holds. */
export function touchBrowser(tx: Tx, token: Secret): Promise<Browser | undefined> {
  return tx.db
    .updateTable('browsers')
    .set({ seenAt: tx.now })
    .where('tokenHash', '=', hashOf(token))
    .returningAll()
    .executeTakeFirst();
}

export function listBrowsers(
  db: Db,
  { tenantId, accountIds }: Reach,
  page: PageQuery,
): Promise<Page<Browser>> {
  const paired = db
    .selectFrom('browsers')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('pairedAt', 'is not', null);
  const names = db.selectFrom('accounts').select('userId').where(isOfAccounts('id', accountIds));
  return readPage(accountIds ? paired.where('userId', 'in', names) : paired, page);
}
