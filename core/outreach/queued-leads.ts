import { type ListedLead, listLeads } from '../lists/store/lists.js';
import type { Db } from '../store/database.js';
import { findCampaignsThatList, getOutreach } from './store/campaigns.js';
import { findLead } from './store/leads.js';

/** A person's rows that a draft or an unfinished campaign has yet to take, the latest campaign first. */
export async function findQueuedRows(
  db: Db,
  personId: string,
): Promise<{ campaignId: string; row: ListedLead }[]> {
  const queued = [];
  for (const { id: campaignId, listId } of (await findCampaignsThatList(db, personId)).reverse()) {
    if (await findLead(db, { campaignId, personId })) continue;
    const [row] = (await listLeads(db, listId, { limit: 1 }, personId)).rows;
    if (row && row.seq > (await getOutreach(db, campaignId)).admittedThrough)
      queued.push({ campaignId, row });
  }
  return queued;
}
