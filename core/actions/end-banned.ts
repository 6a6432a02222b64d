import { lockJob } from '../jobs/store/jobs.js';
import { findBanned } from '../people/do-not-contact.js';
import type { Tx } from '../store/store.js';
import { endAction } from './outcomes.js';
import { BANNED, isForbidden } from './permission.js';
import { findQueuedRequests, getAction } from './store/actions.js';

/**
 * Ends the queued direct actions that a ban forbids. The last check would stop them too, but on a paused account they would say
 * until then that they are about to go.
 */
export async function endBannedActions(tx: Tx, tenantId: string): Promise<void> {
  const queued = await findQueuedRequests(tx.db, tenantId);
  if (queued.length === 0) return;
  const banned = await findBanned(
    tx.db,
    tenantId,
    queued.flatMap(({ personId }) => personId ?? []),
  );
  for (const seen of queued) {
    if ((seen.personId && !banned.has(seen.personId)) || !(await isForbidden(tx.db, seen))) continue;
    await lockJob(tx, seen.jobId);
    const action = await getAction(tx.db, seen.id);
    if (action.status !== 'queued') continue;
    await endAction(tx, action, { status: 'skipped', error: BANNED.toProblem() });
    tx.announce({ type: 'action', jobId: seen.jobId });
  }
}
