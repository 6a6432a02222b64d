import { BUDGET_SPENT } from '../jobs/waiting.js';
import { wakeJobsOf } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
import { deleteSpend } from './store/ledger.js';
import { findAccountsOfMember } from './store/pending.js';

/** Gives back what was spent on a write that never left. Work that waits for a budget may now have room. */
export async function refundSpend(tx: Tx, accountId: string, key: string): Promise<void> {
  for (const account of await deleteSpend(tx, accountId, key)) await wakeJobsOf(tx, account, BUDGET_SPENT);
}

/** After one fewer of the member's invitations may be pending. */
export async function wakeAtPendingCap(tx: Tx, accountId: string): Promise<void> {
  for (const account of await findAccountsOfMember(tx.db, accountId))
    await wakeJobsOf(tx, account, ['pending_cap']);
}
