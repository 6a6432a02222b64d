import { sql } from 'kysely';
import type { LeadFacts } from '../../lists/lead.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

export interface Colleague {
  personId: string;
  companyKeys: string[];
  repliedAt: Date | null;
}

/** Those whom a campaign has approached at a company with any of these keys. */
export async function findColleagues(
  db: Db,
  campaignId: string,
  keys: readonly string[],
): Promise<Colleague[]> {
  const { rows } = await sql<Colleague>`
    select person_id, company_keys, replied_at from campaign_leads
    where campaign_id = ${campaignId} and contacted_at is not null and company_keys && ${keys}::text[]
    union all
    select id, company_keys, replied_at from erased_colleagues
    where campaign_id = ${campaignId} and company_keys && ${keys}::text[]`.execute(db);
  return rows;
}

/** An erasure must not free a place at the person's company, or undo what their reply has stopped. */
export async function keepAsErasedColleague(tx: Tx, personId: string): Promise<void> {
  await sql`
    insert into erased_colleagues (id, campaign_id, company_keys, replied_at)
    select gen_random_uuid(), campaign_id, company_keys, replied_at from campaign_leads
    where person_id = ${personId} and contacted_at is not null and company_keys is not null`.execute(tx.db);
}

export async function findApproached(
  db: Db,
  campaignId: string,
): Promise<{ id: string; personId: string; facts: LeadFacts }[]> {
  return db
    .selectFrom('campaignLeads')
    .select(['id', 'personId', 'facts'])
    .where('campaignId', '=', campaignId)
    .where('contactedAt', 'is not', null)
    .execute();
}

export async function saveCompanyKeys(
  tx: Tx,
  leads: readonly { id: string; keys: string[] }[],
): Promise<void> {
  await sql`
    update campaign_leads set company_keys = given.keys from json_to_recordset(${JSON.stringify(leads)}) as given(id uuid, keys text[])
    where campaign_leads.id = given.id`.execute(tx.db);
}
