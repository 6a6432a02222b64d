import { lockAccountsOf } from '../accounts/store/accounts.js';
import { HELD_AFTER_RESTORE } from '../jobs/waiting.js';
import type { Logger } from '../logger.js';
import type { Store, Tx } from '../store/store.js';
import { findNewlyRestored, recordOrigin } from '../tenants/store/origins.js';
import { listTenants, saveRestoreHold, saveWritesHeld } from '../tenants/store/tenants.js';

export async function setWritesHeld(tx: Tx, tenantId: string, writesHeld: boolean): Promise<void> {
  // The gate of each account decides under this lock.
  await lockAccountsOf(tx, tenantId);
  if (await saveWritesHeld(tx, tenantId, writesHeld))
    tx.announce({ type: writesHeld ? 'writes_held' : 'writes_released', tenantId });
}

export async function holdAllWrites({ db, transact }: Store): Promise<void> {
  for (const { id } of (await listTenants(db, { limit: Number.MAX_SAFE_INTEGER })).rows)
    await transact((tx) => setWritesHeld(tx, id, true));
}

/** Restored data knows nothing of what happened after it was saved, so nothing is sent until its owner has caught up. */
export async function holdRestoredTenants({ db, transact }: Store, logger: Logger): Promise<void> {
  for (const { id: tenantId } of await findNewlyRestored(db)) {
    const isFirstToNotice = await transact(async (tx) => {
      await lockAccountsOf(tx, tenantId);
      if (!(await recordOrigin(tx, tenantId))) return false;
      await saveRestoreHold(tx, tenantId);
      tx.announce({ type: 'writes_held', tenantId });
      return true;
    });
    if (isFirstToNotice) logger.warn({ tenantId, route: 'POST /api/writes/release' }, HELD_AFTER_RESTORE);
  }
}
