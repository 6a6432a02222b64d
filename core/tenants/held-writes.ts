import { lockAccountsOf } from '../accounts/store/accounts.js';
import { findOpenJobsOf } from '../jobs/store/jobs.js';
import { wakeJob } from '../jobs/wake.js';
import type { Store, Tx } from '../store/store.js';
import { listTenants, saveWritesHeld } from './store/tenants.js';

/** Holds or releases all of a tenant's writes. Every job then reads Postgres again, which after a restore may be behind its workflow. */
export async function setWritesHeld(tx: Tx, tenantId: string, writesHeld: boolean): Promise<void> {
  // The gate of each account decides under this lock.
  await lockAccountsOf(tx, tenantId);
  if (await saveWritesHeld(tx, tenantId, writesHeld))
    for (const job of await findOpenJobsOf(tx.db, tenantId)) wakeJob(tx, job);
}

export async function holdAllWrites({ db, transact }: Store): Promise<void> {
  for (const { id } of (await listTenants(db, { limit: Number.MAX_SAFE_INTEGER })).rows)
    await transact((tx) => setWritesHeld(tx, id, true));
}
