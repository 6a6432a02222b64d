import type { Job } from '../../core/jobs/store/jobs.js';
import { type Budget, budgetLeft } from '../../core/pacing/budget.js';
import { readSpending, recordSpend } from '../../core/pacing/store/ledger.js';
import type { Store } from '../../core/store/store.js';
import { withAccount, withLockedJob } from './lock.js';

/** The job whose step is under way. */
export interface Spender {
  store: Store;
  job: Pick<Job, 'id' | 'tenantId'>;
}

/**
 * Pays for a further request that a step finds it needs after it has passed the gate. It returns false if today's cap leaves no
 * room. A step that is tried again pays only once for each purpose.
 */
export async function spendIfLeft(
  { store, job }: Spender,
  budget: Budget,
  purpose: string,
): Promise<boolean> {
  const isPaid = await withLockedJob(store, job.id, async (locked) => {
    const { tx, account } = withAccount(locked);
    const now = tx.now.getTime();
    const spend = { budget, key: `${job.id}:${purpose}`, campaignId: null };
    if (budgetLeft(account, budget, await readSpending(tx.db, account, spend, now), now) === 0) return false;
    await recordSpend(tx, account, spend);
    return true;
  });
  return isPaid ?? false;
}
