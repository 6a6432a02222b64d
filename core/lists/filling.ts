import { type Job, lockJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { COLLECT_KINDS } from './collect.js';
import {
  addLeadFields,
  findCampaignsThatCanRunOn,
  findListsFilledBy,
  type MoreFields,
} from './store/filling.js';
import { forgetSourcePeople } from './store/source-people.js';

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

/** Says that the list of a crawl or a source will get no more rows from it. Other jobs fill no list. */
export async function endFilling(tx: Tx, job: Job): Promise<void> {
  if (!['crawl', ...COLLECT_KINDS].includes(job.kind)) return;
  await forgetSourcePeople(tx, job.id);
  for (const listId of await findListsFilledBy(tx.db, job)) tx.announce({ type: 'list', listId });
}
