import { randomUUID } from 'node:crypto';
import { type Account, pinAccounts } from '../accounts/store/accounts.js';
import { inputOf } from '../jobs/inputs.js';
import { createJob } from '../jobs/start.js';
import { type Job, updateJob } from '../jobs/store/jobs.js';
import { createList, findList, type List, type ListedLead } from '../lists/store/lists.js';
import { deleteUntouchedLists } from '../lists/store/uses.js';
import { findProfile, findRelationship } from '../people/store/profiles.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import { endingColumns } from './lead-ending.js';
import type { LeadEnding, OutreachSettings } from './outreach.js';
import { firstStepOf } from './sequence.js';
import { insertLead, type Lead } from './store/leads.js';

/** Stores the job of a lead. Its campaign's workflow starts it, as a child. */
export function createLeadJob(tx: Tx, campaign: Job, id: string, accountId: string): Promise<void> {
  return createJob(tx, {
    id,
    tenantId: campaign.tenantId,
    accountId,
    campaignId: campaign.id,
    kind: 'lead',
    input: {},
    emitsEndEvent: false,
  });
}

const PROFILE_FRESH_MS = 7 * DAY;

function leadFrom(
  campaign: Job,
  { personId, facts, seq }: ListedLead,
): Pick<Lead, 'id' | 'campaignId' | 'personId' | 'facts' | 'rowSeq' | 'stepId'> {
  const stepId = firstStepOf(inputOf(campaign, 'outreach').steps);
  return { id: randomUUID(), campaignId: campaign.id, personId, facts, rowSeq: seq, stepId };
}

/** Makes a lead of a row in the campaign's list, and gives its job's id. */
export async function admit(tx: Tx, campaign: Job, row: ListedLead, accountId: string): Promise<string> {
  const jobId = randomUUID();
  const stored = await findProfile(tx.db, row.personId);
  const isFresh = stored !== undefined && tx.now.getTime() - stored.readAt.getTime() < PROFILE_FRESH_MS;
  const profileRead = isFresh && (await findRelationship(tx.db, accountId, row.personId)) !== undefined;
  await createLeadJob(tx, campaign, jobId, accountId);
  await insertLead(tx, {
    ...leadFrom(campaign, row),
    accountId,
    jobId,
    status: 'active',
    atGate: true,
    profileRead,
  });
  return jobId;
}

/** Makes a lead that has ended before it got a sender. */
export async function endUnbegun(tx: Tx, campaign: Job, row: ListedLead, ending: LeadEnding): Promise<void> {
  await insertLead(tx, { ...leadFrom(campaign, row), ...endingColumns(tx, ending) });
  updateJob(tx, campaign, { done: campaign.done + 1 });
}

export interface NewOutreach {
  name: string;
  list: List;
  /** The campaign's own events are reported under the first. */
  senders: Account[];
  settings: OutreachSettings;
}

/** A draft that is saved before its leads are chosen gets an empty list, which can be filled or replaced. So does an open campaign. */
export async function createListForDraft(
  tx: Tx,
  { tenantId, name, accountIds, takesAnyField }: List,
): Promise<List> {
  const id = randomUUID();
  await createList(tx, { id, tenantId, name, accountIds, takesAnyField });
  return (await findList(tx.db, tenantId, id)) as List;
}

/** Call it once a draft has left a list. The one that was made with the draft goes, unless someone has used it since. */
export async function deleteListOfDraft(tx: Tx, draft: Job, list: List): Promise<void> {
  if (list.size === 0 && list.createdAt.getTime() === draft.createdAt.getTime())
    await deleteUntouchedLists(tx, list.tenantId, [list.id]);
}

export async function createOutreach(
  tx: Tx,
  id: string,
  { name, list, senders, settings }: NewOutreach,
  { isDraft = false } = {},
): Promise<void> {
  const senderIds = senders.map((sender) => sender.id);
  await pinAccounts(tx, senderIds);
  const summary = `Outreach from ${senders.length === 1 ? 'one sender' : `${senders.length} senders`}`;
  await createJob(tx, {
    id,
    tenantId: list.tenantId,
    accountId: senders[0]?.id ?? null,
    kind: 'outreach',
    name,
    input: settings,
    total: list.size,
    emitsEndEvent: true,
    summary,
    isDraft,
  });
  await tx.db
    .insertInto('outreaches')
    .values({ jobId: id, listId: list.id, senderIds, judgedFrom: tx.now })
    .execute();
}
