import { randomUUID } from 'node:crypto';
import { workingSenders } from '../accounts/holds.js';
import { listAccounts } from '../accounts/store/accounts.js';
import { createJob } from '../jobs/start.js';
import type { Tx } from '../store/store.js';
import { findBanToLookUp } from './store/do-not-contact.js';
import { findPendingErasure } from './store/erased.js';

/** Has some account of the tenant look up its bans and erasures. With none that can, the next write does so first. */
export async function startBanLookup(tx: Tx, tenantId: string): Promise<string | undefined> {
  if (!(await findBanToLookUp(tx.db, tenantId)) && !(await findPendingErasure(tx, tenantId)))
    return undefined;
  const [account] = workingSenders((await listAccounts(tx.db, { tenantId }, { limit: 1000 })).rows);
  if (!account) return undefined;
  const id = randomUUID();
  await createJob(tx, {
    id,
    tenantId,
    accountId: account.id,
    kind: 'ban_lookup',
    input: {},
    emitsEndEvent: false,
    summary: 'Identify the people and companies in do-not-contact entries and erasures',
  });
  return id;
}
