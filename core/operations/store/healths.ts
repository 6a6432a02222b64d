import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';

export function findHealths(
  db: Db,
  { tenantId, accountId }: { tenantId: string; accountId?: string },
): Promise<Pick<Account, 'userId' | 'operations'>[]> {
  return db
    .selectFrom('accounts')
    .select(['userId', 'operations'])
    .where((where) => where.and({ tenantId, id: accountId }))
    .orderBy('seq')
    .execute();
}
