import { lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { addLeadFields, findCampaignsThatCanRunOn, type MoreFields } from './store/filling.js';

/** Locks the list's campaigns, which comes before any lock on a person, and gives the way to complete their leads' fields. */
export async function openFieldsOf(
  tx: Tx,
  listId: string,
): Promise<(more: readonly MoreFields[]) => Promise<void>> {
  const campaignIds = await findCampaignsThatCanRunOn(tx.db, listId);
  for (const id of campaignIds) await lockJob(tx, id);
  return async (more) => {
    for (const { jobId } of await addLeadFields(tx, { listId, campaignIds }, more))
      tx.announce({ type: 'lead', jobId });
  };
}
