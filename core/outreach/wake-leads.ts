import { wakeJob } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
import { findCampaignsOnList } from './store/campaigns.js';
import type { OpenLead } from './store/leads.js';
import { findOpenLeads } from './store/leads.js';

export async function wakeLeadsOf(
  tx: Tx,
  campaignId: string,
  isAffected: (lead: OpenLead) => boolean = () => true,
): Promise<void> {
  for (const lead of (await findOpenLeads(tx.db, campaignId)).filter(isAffected)) wakeJob(tx, lead);
}

/** Has the campaigns that had run out of leads look again: those of one list, or of the list that a job fills. */
export async function wakeCampaignsOnList(
  tx: Tx,
  by: { id: string } | { sourceJobId: string },
): Promise<void> {
  const campaigns = await findCampaignsOnList(tx.db, by);
  for (const campaign of campaigns) wakeJob(tx, campaign);
}
