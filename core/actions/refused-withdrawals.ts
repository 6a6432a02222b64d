import { beginLimit, liftLimit } from '../accounts/limits.js';
import { getAccount } from '../accounts/store/accounts.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import { type Action, findLastOutcomes } from './store/actions.js';

const MOST_REFUSALS_IN_A_ROW = 3;

/** If no withdrawal is tried for this long, nothing shows that they still fail. */
const FORGOTTEN_AFTER_MS = 14 * DAY;

/** A refused withdrawal holds nothing up, so the owner would otherwise hear of it only at the cap on pending invitations. */
export async function watchWithdrawals(tx: Tx, action: Action): Promise<void> {
  const { type, status, accountId } = action;
  if (type !== 'withdraw') return;
  if (status === 'completed') return liftLimit(tx, accountId, 'withdrawals_refused');
  if (status !== 'failed') return;
  const codes = await findLastOutcomes(tx.db, action, MOST_REFUSALS_IN_A_ROW);
  if (codes.filter((code) => code?.startsWith('linkedin_')).length < MOST_REFUSALS_IN_A_ROW) return;
  const until = tx.now.getTime() + FORGOTTEN_AFTER_MS;
  await beginLimit(tx, await getAccount(tx.db, accountId), 'withdrawals_refused', until);
}
