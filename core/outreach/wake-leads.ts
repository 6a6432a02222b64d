import { wakeJob } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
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
  const campaigns = await tx.db
    .selectFrom('outreaches')
    .innerJoin('jobs', 'jobs.id', 'outreaches.jobId')
    .select('workflowId')
    .where(
      'listId',
      'in',
      tx.db
        .selectFrom('lists')
        .select('id')
        .where((where) => where.and(by)),
    )
    .where('status', '=', 'running')
    .execute();
  for (const campaign of campaigns) wakeJob(tx, campaign);
}
