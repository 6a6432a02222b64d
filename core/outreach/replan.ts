import { lockJob } from '../jobs/store/jobs.js';
import { wakeJob } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
import { findCampaignsOfSender, getOutreach, updateOutreach } from './store/campaigns.js';

/** After a change to a locked sender, its campaigns share out their leads and forecast their end anew. */
export async function replanCampaignsOf(tx: Tx, accountId: string): Promise<void> {
  for (const { id } of await findCampaignsOfSender(tx.db, accountId)) {
    const campaign = await lockJob(tx, id);
    await updateOutreach(tx, await getOutreach(tx.db, id), { forecastAt: null });
    if (campaign.status === 'running') wakeJob(tx, campaign);
  }
}
