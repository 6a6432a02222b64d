import { AndanteError } from '../errors.js';
import { hasEnded, isCampaign } from '../jobs/job.js';
import type { Tx } from '../store/store.js';
import type { List, NewLead } from './store/lists.js';
import { appendLeads } from './store/lists.js';
import { discardList, findJobsOnList, lockList } from './store/uses.js';

/** Campaigns that have ended keep their leads, and so all that they know of who was approached or stopped. */
export async function deleteList(tx: Tx, list: List): Promise<void> {
  await lockList(tx, list.id);
  const job = (await findJobsOnList(tx.db, list)).find((one) => !hasEnded(one));
  if (job) {
    const use = job.kind === 'outreach' || job.kind === 'profiles' ? 'works from' : 'fills';
    throw new AndanteError(
      'conflict',
      `The ${isCampaign(job) ? 'campaign' : 'job'} "${job.name}" still ${use} this list.`,
      job.status === 'draft' ? 'Delete that draft first.' : 'Cancel it first, or let it end.',
    );
  }
  await discardList(tx, list);
}

export async function addLeads(tx: Tx, listId: string, leads: readonly NewLead[]): Promise<number> {
  const { size } = await appendLeads(tx, listId, leads);
  if (size > 0) tx.announce({ type: 'list', listId });
  return size;
}
