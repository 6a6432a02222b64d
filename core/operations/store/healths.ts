import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';

export function findHealths(
  db: Db,
  { tenantId, accountIds }: Reach,
): Promise<Pick<Account, 'userId' | 'operations'>[]> {
  return db
    .selectFrom('accounts')
    .select(['userId', 'operations'])
    .where('tenantId', '=', tenantId)
    .where(isOfAccounts('id', accountIds))
    .orderBy('seq')
    .execute();
}
