import { randomUUID } from 'node:crypto';
import { AndanteError } from '../errors.js';
import { hasEnded, isCampaign } from '../jobs/job.js';
import type { Tx } from '../store/store.js';
import type { List, NewLead } from './store/lists.js';
import { appendLeads } from './store/lists.js';
import { findRowsDespiteRemoval, forgetRemoval } from './store/removals.js';
import { deleteRow } from './store/rows.js';
import { discardList, findJobsOnList, lockList } from './store/uses.js';

/** A list that is not stored, against which a campaign without one is checked and previewed. */
export function emptyList(
  given: Pick<List, 'tenantId' | 'name' | 'accountIds' | 'takesAnyField'>,
  now: Date,
): List {
  return {
    ...given,
    id: randomUUID(),
    seq: 0,
    size: 0,
    fields: [],
    fieldRoles: {},
    header: [],
    isEdited: false,
    sourceJobId: null,
    createdAt: now,
    deletedAt: null,
  };
}

/** Campaigns that have ended keep their leads, and so all that they know of who was approached or stopped. */
export async function deleteList(tx: Tx, list: List): Promise<void> {
  await lockList(tx, list.id);
  const job = (await findJobsOnList(tx.db, list)).find((one) => !hasEnded(one));
  if (job) {
    const use = job.fillsListId !== list.id && ['outreach', 'profiles'].includes(job.kind) ? 'uses' : 'fills';
    throw new AndanteError(
      'conflict',
      `The ${isCampaign(job) ? 'campaign' : 'job'} "${job.name}" still ${use} this list.`,
      job.status === 'draft' ? 'Delete that draft first.' : 'Cancel it first, or wait until it ends.',
    );
  }
  await tx.hooks.listDeleted(tx, list.id);
  await discardList(tx, list);
}

/** Adds people whom a user has chosen, even if they were removed before. */
export async function addLeads(tx: Tx, listId: string, leads: readonly NewLead[]): Promise<number> {
  const { size } = await appendLeads(tx, listId, leads);
  if (size > 0) tx.announce({ type: 'list', listId });
  return size;
}

/** Adds people whom Andante has found, apart from those whom a user has removed. Gives the ids of those whom it added. */
export async function addFoundLeads(tx: Tx, listId: string, leads: readonly NewLead[]): Promise<Set<string>> {
  const added = await appendLeads(
    tx,
    listId,
    leads.map((lead) => ({ ...lead, wasFound: true })),
  );
  if (added.size > 0) tx.announce({ type: 'list', listId });
  return added;
}

/** A source may have added a removed person under another id, which only their merge reveals. A user's own row stands. */
export async function upholdRemovals(tx: Tx, personId: string): Promise<void> {
  for (const { listId, seq, wasFoundSince } of await findRowsDespiteRemoval(tx.db, personId)) {
    if (wasFoundSince) await deleteRow(tx, listId, { personId, seq });
    else await forgetRemoval(tx, listId, personId);
    tx.announce({ type: 'list', listId });
  }
}
