import { z } from 'zod';
import type { Account } from '../accounts/store/accounts.js';
import { AndanteError } from '../errors.js';
import { inputOf } from '../jobs/inputs.js';
import { type Job, lockJob } from '../jobs/store/jobs.js';
import { addLeads } from '../lists/lists.js';
import { type ListedLead, listLeads, noteImport } from '../lists/store/lists.js';
import { findLocked } from '../people/change-remarks.js';
import { externalIdSchema, linkedInIdsOf } from '../people/external-ids.js';
import { savePerson } from '../people/identity.js';
import { profileUrl } from '../people/person.js';
import { findPerson, type Person, saveExternalIds } from '../people/store/people.js';
import { takeLock } from '../store/locks.js';
import type { Tx } from '../store/store.js';
import { endUnbegun } from './create.js';
import { changeRow, lockPlaceOfRow, NO_SUCH_ROW, rowChangeSchema } from './edits/row-changes.js';
import { reportLeadsOfPerson } from './lead-reports.js';
import { mayChangeSender } from './lead-state.js';
import { findObstacles } from './obstacles.js';
import type { LeadReason } from './outreach.js';
import { runAgain } from './restart-lead.js';
import { admitNow, moveToSender } from './senders.js';
import { getOutreach } from './store/campaigns.js';
import { findLead } from './store/leads.js';

export const givenLeadSchema = rowChangeSchema.extend({
  profileUrl: z.string().max(2000).optional().describe('May be left out if `externalId` is already known.'),
  externalId: z
    .union([externalIdSchema, z.int().transform(String)])
    .nullable()
    .optional()
    .describe('Their id in your own program. Null removes all their external ids.'),
});
type GivenLead = z.infer<typeof givenLeadSchema> & { sender?: Account };

export interface PutOptions {
  /** The accounts of the key that asks, or null for all. */
  accountIds: string[] | null;
  /** Gets the campaign and all that work from its list, once they are locked, and the person. It throws if they may not be changed. */
  check(campaign: Job, onList: readonly Job[], person: Person): void;
}

export interface PutResult {
  personId: string;
  created: boolean;
  /** Why a draft would skip them. Any other campaign has done so. */
  expectedReason?: LeadReason;
}

const MOST_EXTERNAL_IDS = 20;

async function identify(
  tx: Tx,
  tenantId: string,
  { profileUrl: address, externalId }: GivenLead,
): Promise<Person> {
  const holder = externalId ? await findPerson(tx.db, tenantId, { externalId }) : undefined;
  if (address === undefined) {
    if (holder) return holder;
    throw new AndanteError(
      'invalid_request',
      externalId
        ? 'Nobody has this external id yet, so the lead needs a profile URL.'
        : 'The lead has no profile URL.',
      'Give `profileUrl`.',
    ).at('profileUrl', 'Give a profile URL.');
  }
  const person = await savePerson(tx, tenantId, await linkedInIdsOf(tx.db, tenantId, address));
  if (!holder || holder.id === person.id) return person;
  throw new AndanteError(
    'conflict',
    `This external id belongs to ${profileUrl(holder)}, who is not known to be the same person.`,
    'If they are the same, leave out `profileUrl`. If not, stop that person, and free the id by sending them with `externalId: null`.',
  ).at('externalId', 'Someone else has this id.');
}

async function setExternalId(tx: Tx, { id, tenantId }: Person, externalId: string | null): Promise<void> {
  const { externalIds } = await findLocked(tx, tenantId, { id });
  if (externalId ? externalIds.includes(externalId) : externalIds.length === 0) return;
  if (externalId && externalIds.length >= MOST_EXTERNAL_IDS)
    throw new AndanteError(
      'conflict',
      `A person has at most ${MOST_EXTERNAL_IDS} external ids.`,
      'Send the same id each time. `externalId: null` removes their existing ids.',
    );
  await saveExternalIds(tx, id, externalId ? [...externalIds, externalId] : []);
  await reportLeadsOfPerson(tx, id);
}

async function getRow(tx: Tx, listId: string, personId: string): Promise<ListedLead> {
  const [row] = (await listLeads(tx.db, listId, { limit: 1 }, personId)).rows;
  if (!row) throw NO_SUCH_ROW;
  return row;
}

async function assignSender(tx: Tx, campaign: Job, personId: string, sender: Account): Promise<void> {
  const lead = await findLead(tx.db, { campaignId: campaign.id, personId });
  if (lead?.accountId === sender.id) return;
  if (!(await getOutreach(tx.db, campaign.id)).senderIds.includes(sender.id))
    throw new AndanteError(
      'invalid_request',
      `"${sender.userId}" is not one of the campaign's senders.`,
      'Choose one of them, or add this account to the campaign first.',
    ).at('sender', "Choose one of the campaign's senders.");
  if (!lead?.jobId || lead.endedAt) return;
  if (!mayChangeSender(lead))
    throw new AndanteError(
      'conflict',
      'Another sender has already approached this lead, and only that one has their conversation.',
      'Leave out `sender`.',
    ).at('sender', 'Another sender has already approached them.');
  await moveToSender(tx, campaign, await lockJob(tx, lead.jobId), sender.id);
}

/** A skip is stored at once, so that the response stays true. Only a draft's settings may still change before it counts. */
async function takeUp(tx: Tx, campaign: Job, personId: string): Promise<LeadReason | undefined> {
  const { listId, senderIds, admittedThrough } = await getOutreach(tx.db, campaign.id);
  const row = await getRow(tx, listId, personId);
  const settings = inputOf(campaign, 'outreach');
  const approach = { tenantId: campaign.tenantId, campaignId: campaign.id, senderIds, settings, now: tx.now };
  const reason = (await findObstacles(tx.db, approach, [row])).get(personId);
  if (campaign.status === 'draft') return reason;
  if (reason) await endUnbegun(tx, campaign, row, { status: 'skipped', reason });
  // A campaign that runs again has passed over the rows that its list gained while it was completed.
  else if (row.seq <= admittedThrough) await admitNow(tx, campaign, row);
  tx.announce({ type: 'lead_progress', campaignId: campaign.id });
  return undefined;
}

/** Adds a person to a campaign's list, or changes the values that are given. It never restarts a lead that has ended. */
export async function putLead(
  tx: Tx,
  { id: campaignId, tenantId }: Job,
  given: GivenLead,
  { accountIds, check }: PutOptions,
): Promise<PutResult> {
  const { profileUrl: _profileUrl, externalId, sender, ...change } = given;
  // Neither a new person nor a new external id has a row that could be locked.
  await takeLock(tx, 'external ids', tenantId);
  const person = await identify(tx, tenantId, given);
  const { listId } = await getOutreach(tx.db, campaignId);
  const locked = await lockPlaceOfRow(tx, listId, person.id);
  const campaign = await lockJob(tx, campaignId);
  check(campaign, locked.campaigns, person);
  const hasLead = locked.leads.some((lead) => lead.campaignId === campaignId);
  const created = !hasLead && (!locked.row || campaign.status === 'completed');

  if (!hasLead) await runAgain(tx, campaign);
  if (!locked.row) {
    await noteImport(tx, listId, accountIds);
    await addLeads(tx, listId, [{ personId: person.id }]);
  }
  if (externalId !== undefined) await setExternalId(tx, person, externalId);
  await changeRow(tx, { ...locked, row: locked.row ?? (await getRow(tx, listId, person.id)) }, change, {
    ...(externalId !== undefined && { externalId: externalId ?? undefined }),
    ...(sender && { senderId: sender.id }),
  });
  if (sender) await assignSender(tx, campaign, person.id, sender);
  return {
    personId: person.id,
    created,
    expectedReason: hasLead ? undefined : await takeUp(tx, campaign, person.id),
  };
}
