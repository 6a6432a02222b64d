import { type Expression, type SqlBool, sql } from 'kysely';
import { nameSpellingsOf } from '../../people/search/name-spellings.js';
import { isRowFoundBy } from '../../people/store/search-conditions.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { LeadFacts } from '../lead.js';
import type { ListedLead } from './lists.js';

/** For `listLeads`: by what the row says, or by what LinkedIn does. */
export function rowsWithWords(words: string | undefined): Expression<SqlBool> {
  return isRowFoundBy(
    words,
    'listRows.personId',
    sql`concat_ws(' ', list_rows.first_name, list_rows.last_name, name_spellings, company, title, details->>'email',
      array_to_string(external_ids, ' '),
      (select string_agg(value, ' ') from jsonb_each_text(fields)))`,
  );
}

/** The ids of those among these people whom the list has. */
export async function findListed(db: Db, listId: string, personIds: readonly string[]): Promise<Set<string>> {
  const { rows } = await sql<{ personId: string }>`
    select person_id from list_rows where list_id = ${listId} and person_id = any(${personIds})`.execute(db);
  return new Set(rows.map(({ personId }) => personId));
}

export async function saveRow(
  tx: Tx,
  listId: string,
  personId: string,
  { details, fields, firstName, lastName, company, title }: LeadFacts,
): Promise<void> {
  await tx.db
    .updateTable('listRows')
    .set({
      firstName,
      lastName,
      nameSpellings: nameSpellingsOf({ firstName, lastName }),
      company,
      title,
      details: JSON.stringify(details),
      fields: JSON.stringify(fields),
      crawlId: null,
    })
    .where((where) => where.and({ listId, personId }))
    .execute();
}

/** A cancelled or failed campaign sends nothing more, but its export and the inbox's saved replies still read its leads. */
export async function changeFactsInStoppedCampaigns(
  tx: Tx,
  listId: string,
  personId: string,
  change: (facts: LeadFacts) => LeadFacts,
): Promise<void> {
  const { rows } = await sql<{ id: string; facts: LeadFacts }>`
    select campaign_leads.id, facts from campaign_leads
    join outreaches on outreaches.job_id = campaign_leads.campaign_id
    join jobs on jobs.id = campaign_leads.campaign_id
    where person_id = ${personId} and list_id = ${listId} and jobs.status in ('cancelled', 'failed')`.execute(
    tx.db,
  );
  for (const { id, facts } of rows)
    await tx.db
      .updateTable('campaignLeads')
      .set({ facts: JSON.stringify(change(facts)) })
      .where('id', '=', id)
      .execute();
  tx.hooks.leadsChanged(
    tx,
    rows.map(({ id }) => id),
  );
}

export async function deleteRow(
  tx: Tx,
  listId: string,
  { personId, seq }: Pick<ListedLead, 'personId' | 'seq'>,
): Promise<void> {
  await sql`
    with gone as (delete from list_rows where list_id = ${listId} and person_id = ${personId} returning list_id),
    counted as (update outreaches set admitted = admitted - 1 where list_id in (select list_id from gone) and admitted_through >= ${seq})
    update lists set size = size - 1 where id in (select list_id from gone)`.execute(tx.db);
}

/** What was last said of a person: by a lead of this sender, or else by any lead, or else by a list. */
export async function findLatestFacts(
  db: Db,
  personId: string,
  accountId: string,
): Promise<LeadFacts | undefined> {
  const lead = await db
    .selectFrom('campaignLeads')
    .select('facts')
    .where('personId', '=', personId)
    .orderBy(sql`account_id is distinct from ${accountId}, contacted_at is null, seq desc`)
    .executeTakeFirst();
  if (lead) return lead.facts;
  return db
    .selectFrom('listRows')
    .select(['firstName', 'lastName', 'company', 'title', 'details', 'fields'])
    .where('personId', '=', personId)
    .orderBy('seq', 'desc')
    .executeTakeFirst();
}

export async function hasExternalIds(db: Db, listId: string): Promise<boolean> {
  const { rows } = await sql`
    select from list_rows join people on people.id = person_id where list_id = ${listId} and external_ids <> '{}' limit 1`.execute(
    db,
  );
  return rows.length > 0;
}

/** Of the values that a list may lack altogether, those that no row has. */
export async function findEmptyValues(db: Db, listId: string): Promise<string[]> {
  const { rows } = await sql<Record<string, number>>`
    select count(company) as company, count(title) as title, count(details->'email') as email
    from list_rows where list_id = ${listId}`.execute(db);
  return Object.entries(rows[0] ?? {}).flatMap(([name, count]) => (count === 0 ? name : []));
}
