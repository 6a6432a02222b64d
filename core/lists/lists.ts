import { AndanteError } from '../errors.js';
import { wakeCampaignsOnList } from '../outreach/wake-leads.js';
import type { Tx } from '../store/store.js';
import { isListBeingFilled } from './store/filling.js';
import type { List, NewLead } from './store/lists.js';
import { appendLeads } from './store/lists.js';

export async function deleteList(tx: Tx, { id, sourceJobId }: List): Promise<void> {
  if (
    sourceJobId ||
    (await isListBeingFilled(tx.db, id)) ||
    (await tx.db.selectFrom('outreaches').select('jobId').where('listId', '=', id).executeTakeFirst())
  ) {
    throw new AndanteError(
      'conflict',
      'A campaign or a job keeps its results in this list, or works from it.',
      'Only a list that nothing uses can be deleted.',
    );
  }
  await tx.db.deleteFrom('lists').where('id', '=', id).execute();
}

export async function addLeads(tx: Tx, listId: string, leads: readonly NewLead[]): Promise<number> {
  const { size } = await appendLeads(tx, listId, leads);
  if (size > 0) await wakeCampaignsOnList(tx, { id: listId });
  return size;
}
