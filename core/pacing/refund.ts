import { type Account, findAccountsOfMember } from '../accounts/store/accounts.js';
import { BUDGET_SPENT, type WaitReason } from '../jobs/waiting.js';
import { wakeJobsOf } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
import { deleteSpend } from './store/ledger.js';

async function wakeJobsOfMember(tx: Tx, memberKey: string, reasons: WaitReason[]): Promise<void> {
  for (const account of await findAccountsOfMember(tx.db, memberKey)) await wakeJobsOf(tx, account, reasons);
}

/** Gives back what was spent on a write that never left. Work that waits for a budget may now have room. */
export async function refundSpend(tx: Tx, accountId: string, key: string): Promise<void> {
  const memberKey = await deleteSpend(tx, accountId, key);
  if (memberKey) await wakeJobsOfMember(tx, memberKey, BUDGET_SPENT);
}

/** After one fewer of the member's invitations may be pending. */
export function wakeAtPendingCap(tx: Tx, { memberKey }: Pick<Account, 'memberKey'>): Promise<void> {
  return wakeJobsOfMember(tx, memberKey, ['pending_cap']);
}
