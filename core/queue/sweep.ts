import { findMemberAccounts } from '../accounts/store/accounts.js';
import type { Store } from '../store/store.js';
import { SECOND } from '../time.js';
import { callNext } from './queue.js';
import { deleteLateEntries, findStalledAccounts } from './store/entries.js';

/** A job that is this late for its turn is passed over. It has its place back as soon as it asks again. */
const LATE_MS = 30 * SECOND;

/**
 * Moves on each queue whose next job cannot hand over, because it was deleted or its workflow is lost or failing. No job counts as
 * late for the time before `workingSince`, when there may have been no worker.
 */
export async function sweepQueues(store: Store, workingSince: number): Promise<void> {
  const limit = store.clock.now() - LATE_MS;
  const lateBefore = new Date(limit < workingSince ? 0 : limit);
  for (const accountId of await findStalledAccounts(store.db, lateBefore))
    await store.transact(async (tx) => {
      const member = await findMemberAccounts(tx.db, accountId, { lock: true });
      if (!member) return;
      for (const job of await deleteLateEntries(tx, accountId, lateBefore)) tx.announce({ type: 'job', job });
      await callNext({ tx, ...member });
    });
}
