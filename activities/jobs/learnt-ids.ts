import type { Account } from '../../core/accounts/store/accounts.js';
import type { LearntId } from '../../core/operations/learnt-ids.js';
import { findLearntIds } from '../../core/operations/store/learnt-ids.js';
import type { Db } from '../../core/store/database.js';

export type LearntIdsOf = (account: Account) => Promise<LearntId[]>;

/** Reads a tenant's learnt ids again only when the account's row, which each step has in hand, says that they have changed. */
export function cacheLearntIds(db: Db): LearntIdsOf {
  const byAccount = new Map<string, { version: number; ids: LearntId[] }>();
  return async ({ id, tenantId, idsVersion: version }) => {
    const cached = byAccount.get(id);
    if (cached?.version === version) return cached.ids;
    const ids = await findLearntIds(db, tenantId);
    byAccount.set(id, { version, ids });
    return ids;
  };
}
