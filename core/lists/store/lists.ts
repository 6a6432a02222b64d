import type { Expression, RawBuilder } from 'kysely';
import { type Selectable, type SqlBool, sql } from 'kysely';
import { AndanteError } from '../../errors.js';
import { REMARK_COLUMNS, type Remarks } from '../../people/remarks.js';
import { nameSpellingsOf } from '../../people/search/name-spellings.js';
import type { PersonSummary } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { hasAllWordsUnfolded } from '../../store/word-search.js';
import type { FieldRoles, ListFields } from '../field-roles.js';
import type { HeaderColumn } from '../header.js';
import type { LeadFacts } from '../lead.js';

export type List = Selectable<Tables['lists']>;

const MOST_LEADS = 1_000_000;

export async function createList(
  tx: Tx,
  list: Pick<List, 'id' | 'tenantId' | 'name' | 'accountIds'> & {
    sourceJobId?: string;
    takesAnyField?: boolean;
  },
): Promise<void> {
  await tx.db
    .insertInto('lists')
    .values({ ...list, createdAt: tx.now })
    .execute();
}

export function findList(db: Db, tenantId: string, id: string): Promise<List | undefined> {
  return db
    .selectFrom('lists')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('id', '=', id)
    .where('deletedAt', 'is', null)
    .executeTakeFirst();
}

export function listLists(
  db: Db,
  tenantId: string,
  { q, ...page }: PageQuery & { q?: string },
): Promise<Page<List>> {
  const query = db
    .selectFrom('lists')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where('deletedAt', 'is', null)
    .where(hasAllWordsUnfolded(sql`name`, q));
  return readPage(query, page, { order: 'desc' });
}

export async function renameList(db: Db, id: string, name: string): Promise<void> {
  await db.updateTable('lists').set({ name }).where('id', '=', id).execute();
}

export async function markEdited(tx: Tx, id: string): Promise<void> {
  await tx.db.updateTable('lists').set({ isEdited: true }).where('id', '=', id).execute();
}

/** Notes that a key with these accounts imports into a list. It fails if the list has just been deleted for good. */
export async function noteImport(tx: Tx, id: string, accountIds: List['accountIds']): Promise<void> {
  const both = sql<string[]>`array(select distinct unnest(account_ids || ${accountIds}::uuid[]))`;
  await tx.db
    .updateTable('lists')
    .set({
      isEdited: true,
      accountIds: accountIds && sql`case when account_ids is not null then ${both} end`,
    })
    .where('id', '=', id)
    .returning('id')
    .executeTakeFirstOrThrow();
}

export async function findAllFields(db: Db, tenantId: string): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select distinct unnest(fields) as name from lists where tenant_id = ${tenantId} order by 1`.execute(db);
  return rows.map(({ name }) => name);
}

export type NewLead = Partial<LeadFacts> & {
  personId: string;
  /** The crawl that adds the row, and may take it back. Whoever else adds the person makes the row stay. */
  crawlId?: string;
  /** No user chose them, so they stay out if a user has removed them. */
  wasFound?: boolean;
};

/** Gives the people that the list did not yet have. Announce the change to the `list` after the last batch. */
export async function appendLeads(tx: Tx, listId: string, leads: readonly NewLead[]): Promise<Set<string>> {
  if (leads.length === 0) return new Set();
  const given = leads.map((lead) => ({ ...lead, nameSpellings: nameSpellingsOf(lead) }));
  // The list is locked first, so that leads commit in the order of their `seq`, by which campaigns take them.
  // A deleted list that gets rows after all, through a copy of its campaign, is seen again.
  // A found person's row and removal are looked for in one snapshot, which has one of the two even while a removal commits.
  const { rows } = await sql<{ added: string[]; size: number }>`
    with list as (select id from lists where id = ${listId} for no key update),
    given as (
      select * from json_to_recordset(${JSON.stringify(given)}) as given(
        "personId" uuid, "firstName" text, "lastName" text, company text, title text, details jsonb, fields jsonb,
        "crawlId" uuid, "wasFound" boolean, "nameSpellings" text)),
    kept as (
      update list_rows set crawl_id = null
      where list_id = (select id from list) and crawl_id is not null and exists (select from crawls where list_id = ${listId})
        and person_id = any(array(select "personId" from given where "crawlId" is null))),
    added as (
      insert into list_rows (list_id, person_id, first_name, last_name, company, title, details, fields, crawl_id, was_found, name_spellings)
      select (select id from list), "personId", "firstName", "lastName", company, title, coalesce(details, '{}'), coalesce(fields, '{}'),
        "crawlId", "wasFound" is true, "nameSpellings"
      from given
      where "wasFound" is not true or not exists (
        select from list_removals where list_id = ${listId} and person_id = "personId"
        union all select from list_rows where list_id = ${listId} and person_id = "personId")
      on conflict do nothing returning person_id),
    welcomed_back as (delete from list_removals where list_id = ${listId} and person_id in (select person_id from added))
    update lists set size = size + (select count(*) from added), deleted_at = null where id = ${listId}
    returning size, (select coalesce(json_agg(person_id), '[]') from added) as added`.execute(tx.db);
  const [{ size, added } = { size: 0, added: [] }] = rows;
  if (size > MOST_LEADS)
    throw new AndanteError(
      'too_large',
      `A list holds at most ${MOST_LEADS.toLocaleString('en')} leads.`,
      'Split the file into several lists.',
    );
  return new Set(added);
}

export async function addListFields(
  tx: Tx,
  id: string,
  names: readonly string[],
  roles: FieldRoles = {},
): Promise<void> {
  await tx.db
    .updateTable('lists')
    .set({
      fields: sql`fields || array(select name from unnest(${names}::text[]) as name where name <> all(fields))`,
      fieldRoles: sql`field_roles || ${JSON.stringify(roles)}::jsonb`,
    })
    .where('id', '=', id)
    .execute();
}

/** Adds the columns that the list's header lacks, at its end. */
export async function extendHeader(tx: Tx, id: string, columns: readonly HeaderColumn[]): Promise<void> {
  await sql`
    update lists set header = header || coalesce((
      select jsonb_agg(entry order by place) from jsonb_array_elements(${JSON.stringify(columns)}::jsonb) with ordinality given(entry, place)
      where not header @> jsonb_build_array(entry)), '[]')
    where id = ${id}`.execute(tx.db);
}

export function getFieldsOfCampaign(db: Db, campaignId: string): Promise<ListFields> {
  return db
    .selectFrom('lists')
    .innerJoin('outreaches', 'outreaches.listId', 'lists.id')
    .select(['fields', 'fieldRoles'])
    .where('jobId', '=', campaignId)
    .executeTakeFirstOrThrow();
}

/** The public ids of a list's leads, by the member ids that their files gave beside them. */
export async function findListedMembers(db: Db, listId: string): Promise<Map<string, string>> {
  const { rows } = await sql<{ memberId: string; publicId: string }>`
    select details->>'memberId' as member_id, public_id from list_rows join people on people.id = person_id
    where list_id = ${listId} and details ? 'memberId' and member_id is null and public_id is not null`.execute(
    db,
  );
  return new Map(rows.map(({ memberId, publicId }) => [memberId, publicId]));
}

export interface ListedLead {
  seq: number;
  personId: string;
  facts: LeadFacts;
  person: PersonSummary & Remarks & { externalIds: string[] };
}

/** `only` is a person's id, or a condition on `list_rows`. */
export async function listLeads(
  db: Db,
  listId: string,
  page: PageQuery,
  only: string | Expression<SqlBool> = sql`true`,
): Promise<Page<ListedLead>> {
  const query = db
    .selectFrom('listRows')
    .innerJoin('people', 'people.id', 'listRows.personId')
    .selectAll('listRows')
    .select([
      'publicId',
      'memberId',
      'salesNavId',
      'people.firstName as givenName',
      'people.lastName as familyName',
      'headline',
      'location',
      'externalIds',
      ...REMARK_COLUMNS,
    ])
    .where('listId', '=', listId)
    .where(typeof only === 'string' ? sql<SqlBool>`person_id = ${only}` : only);
  const { rows, nextCursor } = await readPage(query, page, { by: 'listRows.seq' });
  const leads = rows.map(
    ({
      seq,
      listId: _listId,
      crawlId: _crawlId,
      wasFound: _wasFound,
      nameSpellings: _spellings,
      personId,
      ...row
    }) => {
      const { firstName, lastName, company, title, details, fields, givenName, familyName, ...person } = row;
      return {
        seq,
        personId,
        facts: { firstName, lastName, company, title, details, fields },
        person: { ...person, firstName: givenName, lastName: familyName },
      };
    },
  );
  return { rows: leads, nextCursor };
}

/** Of a row of `list_rows`. */
function lacksProfile(freshSince: Date, withContact: boolean): RawBuilder<SqlBool> {
  return sql`
    not exists (
      select from profiles
      where profiles.person_id = list_rows.person_id and read_at >= ${freshSince}
        and (${!withContact} or profile->'contact' <> 'null'))`;
}

export async function countWithoutProfile(
  db: Db,
  listId: string,
  { freshSince, withContact }: { freshSince: Date; withContact: boolean },
): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from list_rows where list_id = ${listId} and ${lacksProfile(freshSince, withContact)}`.execute(
    db,
  );
  return rows[0]?.count ?? 0;
}

const ROWS_SAMPLED = 2000;

/** The share of a list's next rows that have no fresh profile. */
export async function shareWithoutProfile(
  db: Db,
  listId: string,
  { after, freshSince, withContact }: { after: number; freshSince: Date; withContact: boolean },
): Promise<number> {
  const { rows } = await sql<{ share: number | null }>`
    select avg((${lacksProfile(freshSince, withContact)})::int)::float as share
    from (
      select person_id from list_rows where list_id = ${listId} and seq > ${after} order by seq limit ${ROWS_SAMPLED}
    ) list_rows`.execute(db);
  return rows[0]?.share ?? 0;
}
