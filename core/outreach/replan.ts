import { lockJob, updateJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { findCampaignsOfSender } from './store/campaigns.js';

/** After a change to a locked sender, its campaigns forecast their end again. */
export async function replanCampaignsOf(tx: Tx, accountId: string): Promise<void> {
  for (const { id } of await findCampaignsOfSender(tx.db, accountId))
    updateJob(tx, await lockJob(tx, id), { eta: null });
}
