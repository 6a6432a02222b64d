import { z } from 'zod';
import { AndanteError, notFound } from '../../errors.js';
import { cancelJobs } from '../../jobs/ending.js';
import { type Job, lockJob, updateJob } from '../../jobs/store/jobs.js';
import { changedFacts } from '../../lists/changed-facts.js';
import { FIELD_ROLES, type ListFields } from '../../lists/field-roles.js';
import { MOST_FIELDS } from '../../lists/import/fields.js';
import type { LeadDetails, LeadFacts } from '../../lists/lead.js';
import { findCampaignsThatCanRunOn } from '../../lists/store/filling.js';
import { addListFields, type List, type ListedLead, listLeads, markEdited } from '../../lists/store/lists.js';
import { noteRemoval } from '../../lists/store/removals.js';
import { changeFactsInStoppedCampaigns, deleteRow, saveRow } from '../../lists/store/rows.js';
import { lockList, waitForList } from '../../lists/store/uses.js';
import { renameHearsay } from '../../people/store/hearsay.js';
import type { Tx } from '../../store/store.js';
import { nameKey } from '../../text.js';
import { assertVersion, versionFrom } from '../../version.js';
import { fullName } from '../../wording/full-name.js';
import { sparingAnswers } from '../questions/answered-fields.js';
import { findLeadsOfPerson, type Lead, saveLead } from '../store/leads.js';

// A campaign copies a row when it takes it, so a change to a row must also reach those copies.

export const NO_SUCH_ROW = notFound('lead in this list', '/api/lists/{id}/leads');

const emptiable = (longest: number): z.ZodType<string | null, string | null> =>
  z
    .string()
    .trim()
    .max(longest)
    .nullable()
    .transform((text) => text || null);

export const rowChangeSchema = z
  .strictObject({
    firstName: emptiable(500),
    lastName: emptiable(500),
    company: emptiable(500),
    title: emptiable(500),
    email: emptiable(500),
    fields: z
      .record(
        z
          .string()
          .trim()
          .max(100)
          .regex(/[\p{L}\p{N}]/u, 'Expected a name'),
        z.union([emptiable(10_000), z.number().transform(String), z.boolean().transform(String)]),
      )
      .describe('Only the fields that you name change. A new name adds a field to the list.'),
  })
  .partial();
export type RowChange = z.infer<typeof rowChangeSchema>;

export const versionOfRow = ({ facts }: ListedLead): string => versionFrom(facts);

export interface LockedRow<Row = ListedLead> {
  list: List;
  row: Row;
  /** Those on the list that can still send, and the leads that they have made of the row. */
  campaigns: Job[];
  leads: Lead[];
}

/** Locks in the worker's order: leads, campaigns, the list. Then it looks again, for any that began meanwhile. */
export async function lockPlaceOfRow(
  tx: Tx,
  listId: string,
  personId: string,
): Promise<LockedRow<ListedLead | undefined>> {
  async function lockUses(): Promise<Pick<LockedRow, 'campaigns' | 'leads'>> {
    const ids = await findCampaignsThatCanRunOn(tx.db, listId);
    const leads = (await findLeadsOfPerson(tx.db, personId)).filter(({ campaignId }) =>
      ids.includes(campaignId),
    );
    for (const { jobId } of leads) if (jobId) await lockJob(tx, jobId);
    const campaigns = [];
    for (const id of ids) campaigns.push(await lockJob(tx, id));
    return { campaigns, leads };
  }
  await waitForList(tx, listId);
  await lockUses();
  const list = await lockList(tx, listId);
  const [row] = (await listLeads(tx.db, listId, { limit: 1 }, personId)).rows;
  if (!list) throw NO_SUCH_ROW;
  return { list, row, ...(await lockUses()) };
}

async function lockRow(tx: Tx, listId: string, personId: string): Promise<LockedRow> {
  const { row, ...uses } = await lockPlaceOfRow(tx, listId, personId);
  if (!row) throw NO_SUCH_ROW;
  return { row, ...uses };
}

/** "topic" means the list's column "Topic", as it does in a text. A new field named after a value holds that value. */
async function withListsNames(
  tx: Tx,
  list: List,
  given: RowChange['fields'] = {},
): Promise<{ columns: ListFields; fields: RowChange['fields'] }> {
  const names = [...list.fields];
  const fieldRoles = { ...list.fieldRoles };
  const fields: [string, string | null][] = [];
  for (const [name, value] of Object.entries(given)) {
    const known = names.includes(name) ? name : names.find((one) => nameKey(one) === nameKey(name));
    if (known || value) fields.push([known ?? name, value]);
    if (known || !value) continue;
    if (names.push(name) > MOST_FIELDS)
      throw new AndanteError(
        'too_large',
        `A list has at most ${MOST_FIELDS} fields.`,
        'Use one of its existing fields.',
      );
    const role = FIELD_ROLES.find((one) => nameKey(one) === nameKey(name));
    if (role) fieldRoles[name] = role;
  }
  await addListFields(tx, list.id, names, fieldRoles);
  return { columns: { fields: names, fieldRoles }, fields: Object.fromEntries(fields) };
}

/** A row without a name shows the person's, so correcting one half of that name keeps the other. */
function nameShownFor({ facts, person }: ListedLead, given: RowChange): RowChange {
  const isRenamed = 'firstName' in given || 'lastName' in given;
  const { firstName, lastName } = person;
  return isRenamed && !facts.firstName && !facts.lastName ? { firstName, lastName } : {};
}

export async function correctRow(
  tx: Tx,
  listId: string,
  personId: string,
  given: RowChange,
  version?: string,
): Promise<void> {
  const locked = await lockRow(tx, listId, personId);
  assertVersion(version, versionOfRow(locked.row));
  await changeRow(tx, locked, given);
}

/** As if the file had said so: a held lead is tried again, and a text that has not left is written anew. */
export async function changeRow(
  tx: Tx,
  { list, row, leads }: LockedRow,
  given: RowChange,
  details: LeadDetails = {},
): Promise<void> {
  const { id: listId } = list;
  const { personId } = row;
  const { columns, fields } = await withListsNames(tx, list, given.fields);
  const change = { ...nameShownFor(row, given), ...given, fields };
  const changed = (old: LeadFacts): LeadFacts =>
    changedFacts(
      columns,
      { ...old, details: { ...old.details, ...details } },
      sparingAnswers(old, row.facts, change),
    );
  const facts = changed(row.facts);
  await saveRow(tx, listId, personId, facts);
  await markEdited(tx, listId);
  if (fullName(facts) !== fullName(row.facts)) await renameHearsay(tx, personId, facts);
  for (const lead of leads) await saveLead(tx, { ...lead, facts: changed(lead.facts) });
  await changeFactsInStoppedCampaigns(tx, listId, personId, changed);
  if (leads.length > 0) tx.announce({ type: 'people', personIds: [personId] });
}

/** Counts the leads that it stops. Each stays in its campaign, so adding the person again does not start them over. */
export async function removeRow(tx: Tx, listId: string, personId: string): Promise<number> {
  const { row, campaigns, leads } = await lockRow(tx, listId, personId);
  await noteRemoval(tx, listId, { ...row.person, id: personId });
  await deleteRow(tx, listId, row);
  tx.announce({ type: 'list', listId });
  await markEdited(tx, listId);
  for (const campaign of campaigns.filter(({ id }) => !leads.some(({ campaignId }) => campaignId === id))) {
    updateJob(tx, campaign, { total: Math.max(campaign.done, campaign.total - 1) });
  }
  const jobIds = leads.flatMap(({ jobId, endedAt }) => (jobId && !endedAt ? jobId : []));
  await cancelJobs(tx, jobIds);
  return jobIds.length;
}
