import { wakeJob } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
import { findCampaignsOfSender, findCampaignsOnList } from './store/campaigns.js';
import type { OpenLead } from './store/leads.js';
import { findOpenLeadJobs, findOpenLeads } from './store/leads.js';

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

/** They may now be able to give it leads. */
export async function wakeCampaignsOfSender(tx: Tx, accountId: string): Promise<void> {
  for (const campaign of await findCampaignsOfSender(tx.db, accountId)) wakeJob(tx, campaign);
}

export async function wakeLeadsOfPeople(
  tx: Tx,
  personIds: readonly string[],
  accountId?: string,
): Promise<void> {
  if (personIds.length > 0)
    for (const job of await findOpenLeadJobs(tx.db, personIds, accountId)) wakeJob(tx, job);
}

/** That the invitation to them is gone is no news to a lead that is withdrawing it. */
export async function wakeLeadsOfInvitations(
  tx: Tx,
  personIds: readonly string[],
  accountId: string,
): Promise<void> {
  for (const job of await findOpenLeadJobs(tx.db, personIds, accountId))
    if (!job.isWithdrawing) wakeJob(tx, job);
}
