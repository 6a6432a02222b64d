import { cancelJobs } from '../jobs/ending.js';
import { hasEnded } from '../jobs/job.js';
import { lockJob } from '../jobs/store/jobs.js';
import { listLeads } from '../lists/store/lists.js';
import type { Tx } from '../store/store.js';
import { endUnbegun } from './create.js';
import { findCampaignsThatList } from './store/campaigns.js';
import { findLead, findLeadsOfPerson } from './store/leads.js';

async function findOpenJobs(tx: Tx, personId: string): Promise<string[]> {
  const leads = await findLeadsOfPerson(tx.db, personId);
  return leads.flatMap(({ jobId, endedAt }) => (jobId && !endedAt ? jobId : []));
}

/** Stops a person's leads, and the rows that campaigns and drafts have yet to take. Returns how many, and the jobs that it ended. */
export async function stopPerson(tx: Tx, personId: string): Promise<{ stopped: number; jobIds: string[] }> {
  // A lead's job is locked before its campaign.
  for (const jobId of await findOpenJobs(tx, personId)) await lockJob(tx, jobId);
  let unbegun = 0;
  for (const { id: campaignId, listId } of await findCampaignsThatList(tx.db, personId)) {
    const campaign = await lockJob(tx, campaignId);
    if (hasEnded(campaign) || (await findLead(tx.db, { campaignId, personId }))) continue;
    const [row] = (await listLeads(tx.db, listId, { limit: 1 }, personId)).rows;
    if (!row) continue;
    await endUnbegun(tx, campaign, row, { status: 'stopped', reason: 'stopped_by_owner' });
    unbegun++;
  }
  // A campaign may have taken them up while this waited for its lock.
  const jobIds = await findOpenJobs(tx, personId);
  await cancelJobs(tx, jobIds);
  return { stopped: unbegun + jobIds.length, jobIds };
}
