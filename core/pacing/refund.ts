import type { Tx } from '../store/store.js';
import { deleteSpend } from './store/ledger.js';

/** Gives back what was spent on a write that never left. */
export async function refundSpend(tx: Tx, accountId: string, key: string): Promise<void> {
  const memberKey = await deleteSpend(tx, accountId, key);
  if (memberKey) tx.announce({ type: 'budget', memberKey });
}
