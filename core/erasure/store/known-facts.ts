import { sql } from 'kysely';
import type { LeadFacts } from '../../lists/lead.js';
import { memberNumberOf } from '../../people/member-number.js';
import type { PersonRef } from '../../people/person.js';
import type { Person } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';
import type { Names, OtherNames } from '../name-mentions.js';

// What an erasure must find out before it changes anything. Each query reaches its rows through the tenant or the person.

/** The rows with a member id or a Sales Navigator id that has the member number of one of the person's ids. */
export async function findByMemberNumber(db: Db, tenantId: string, person: PersonRef): Promise<Person[]> {
  const id = person.memberId ?? person.salesNavId;
  if (!id) return [];
  const rows = await db
    .selectFrom('people')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where(sql<boolean>`${id.slice(4, 10)} in (substr(sales_nav_id, 5, 6), substr(member_id, 5, 6))`)
    .execute();
  return rows.filter(({ memberId, salesNavId }) =>
    [memberId, salesNavId].some((one) => one && memberNumberOf(one) === memberNumberOf(id)),
  );
}

/** What their list rows, their leads and their profile say of how to reach them. */
export async function findContactDetails(
  db: Db,
  personIds: readonly string[],
): Promise<Pick<LeadFacts, 'details' | 'fields'>[]> {
  const { rows } = await sql<Pick<LeadFacts, 'details' | 'fields'>>`
    select details, fields from list_rows where person_id = any(${personIds})
    union all
    select facts->'details', facts->'fields' from campaign_leads where person_id = any(${personIds})
    union all
    select jsonb_build_object('email', profile#>>'{contact,email}'), '{}' from profiles where person_id = any(${personIds})
  `.execute(db);
  return rows;
}

/** Those of the lower-case emails that a list gives as someone else's own. */
export async function findSharedEmails(
  db: Db,
  tenantId: string,
  personIds: readonly string[],
  emails: readonly string[],
): Promise<string[]> {
  if (emails.length === 0) return [];
  const { rows } = await sql<{ email: string }>`
    select distinct email from lists, lateral (
      select lower(details->>'email') as email from list_rows
      where list_id = lists.id and person_id <> all(${personIds}) offset 0) others
    where tenant_id = ${tenantId} and email = any(${emails})`.execute(db);
  return rows.map(({ email }) => email);
}

/** The names of the tenant's people, senders and companies that match a regular expression. */
export async function findOtherNames(db: Db, tenantId: string, search: string): Promise<OtherNames> {
  // `offset 0` keeps each subquery to the rows of one person, which a join would not.
  const people = await sql<Names>`
    select distinct named.* from people, lateral (
      select people.first_name, people.last_name
      union all select first_name, last_name from list_rows where person_id = people.id
      offset 0) named
    where tenant_id = ${tenantId} and concat_ws(' ', named.first_name, named.last_name) ~* ${search}
    union
    select name, null from accounts where tenant_id = ${tenantId} and name ~* ${search}`.execute(db);
  const companies = await sql<{ name: string }>`
    select name from people, lateral (
      select company as name from list_rows where person_id = people.id
      union all
      select jsonb_path_query(profile, '$.positions[*].companyName') #>> '{}' from profiles where person_id = people.id
      offset 0) employers
    where tenant_id = ${tenantId} and name ~* ${search}
    union
    select company from do_not_contact where tenant_id = ${tenantId} and company ~* ${search}
    union
    select findings#>>'{company,name}' from dossiers
    where tenant_id = ${tenantId} and findings#>>'{company,name}' ~* ${search}`.execute(db);
  return { people: people.rows, companies: companies.rows.map(({ name }) => name) };
}

export function findSearches(db: Db, tenantId: string): Promise<{ id: string; input: unknown }[]> {
  return db
    .selectFrom('jobs')
    .select(['id', 'input'])
    .where('tenantId', '=', tenantId)
    .where('kind', 'in', ['crawl', 'people_search', 'sales_search'])
    .execute();
}

/** The lists and jobs that have one person in them and nobody else. */
export interface SoleUses {
  listIds: string[];
  /** The searches and crawls that made those lists, and the crawls that had no other seed. */
  searchIds: string[];
  /** The outreach campaigns on those lists. */
  campaignIds: string[];
}

export async function findSoleUses(db: Db, personIds: readonly string[]): Promise<SoleUses> {
  const { rows } = await sql<SoleUses>`
    with sole_lists as (
      select id, source_job_id from lists
      where id = any(array(select list_id from list_rows where person_id = any(${personIds})))
        and not exists (select from list_rows where list_id = lists.id and person_id <> all(${personIds}) offset 0))
    select
      array(select id from sole_lists) as list_ids,
      array(
        select source_job_id from sole_lists where source_job_id is not null
        union
        select job_id from crawl_entries own
        where person_id = any(${personIds}) and source = 'seed' and not exists (
          select from crawl_entries
          where job_id = own.job_id and source = 'seed' and person_id <> all(${personIds}) offset 0)
      ) as search_ids,
      array(select job_id from outreaches where list_id = any(array(select id from sole_lists))) as campaign_ids
  `.execute(db);
  return rows[0] as SoleUses;
}
