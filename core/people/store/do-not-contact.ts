import { randomUUID } from 'node:crypto';
import type { RawBuilder, SqlBool } from 'kysely';
import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { CompanyBan, Employment, ResolvedCompany } from '../company-bans.js';
import type { Person } from './people.js';
import { isRowFoundBy } from './search-conditions.js';

export type Ban = Selectable<Tables['doNotContact']>;
export type NewBan = Partial<
  Pick<Ban, 'personId' | 'company' | 'companyKey' | 'isList' | 'note' | 'needsLookup'>
>;

export interface BanFilter {
  q?: string;
  kind?: 'person' | 'company';
}

export function listBans(
  db: Db,
  tenantId: string,
  { q, kind, ...page }: BanFilter & PageQuery,
): Promise<Page<Ban>> {
  const text = sql`concat_ws(' ', company, note, resolved_to->>'name', resolved_to->>'slug', resolved_to->>'companyId')`;
  const query = db
    .selectFrom('doNotContact')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where(isRowFoundBy(q, 'doNotContact.personId', text));
  return readPage(kind ? query.where('personId', kind === 'person' ? 'is not' : 'is', null) : query, page, {
    order: 'desc',
  });
}

export function removeBan(db: Db, tenantId: string, id: string): Promise<{ id: string } | undefined> {
  return db
    .deleteFrom('doNotContact')
    .where((where) => where.and({ tenantId, id }))
    .returning('id')
    .executeTakeFirst();
}

export async function findCompanyBanVersion(db: Db, tenantId: string): Promise<string | undefined> {
  const row = await db
    .selectFrom('companyBanVersions')
    .select('version')
    .where('tenantId', '=', tenantId)
    .executeTakeFirst();
  return row?.version;
}

export function findCompanyBans(db: Db, tenantId: string): Promise<CompanyBan[]> {
  return db
    .selectFrom('doNotContact')
    .select(['company', 'resolvedTo', 'isList'])
    .where('tenantId', '=', tenantId)
    .where('companyKey', 'is not', null)
    .execute();
}

/** Those who are banned themselves, or under a member id that a list gives for them. */
export async function findBannedPeople(
  db: Db,
  tenantId: string,
  personIds: readonly string[],
): Promise<string[]> {
  const { rows } = await sql<{ personId: string }>`
    select person_id from do_not_contact where tenant_id = ${tenantId} and person_id = any(${personIds})
    union select list_rows.person_id from list_rows
      join people listed on listed.id = list_rows.person_id and listed.member_id is null
      join people banned on banned.member_id = list_rows.details->>'memberId' and banned.tenant_id = ${tenantId}
      join do_not_contact on do_not_contact.person_id = banned.id
    where list_rows.person_id = any(${personIds})`.execute(db);
  return rows.map(({ personId }) => personId);
}

/** An `Employment`, for a query on `people`. */
export const EMPLOYMENT_COLUMNS = sql`
  headline,
  coalesce((select profile->'positions' from profiles where person_id = people.id), '[]') as positions,
  (select profile->'contact'->>'email' from profiles where person_id = people.id) as email,
  coalesce((select jsonb_agg(jsonb_build_object('company', company, 'details', details)) from list_rows where person_id = people.id), '[]') as rows`;

export async function findEmployments(
  db: Db,
  personIds: readonly string[],
): Promise<(Employment & { id: string })[]> {
  const { rows } = await sql<Employment & { id: string }>`
    select id, ${EMPLOYMENT_COLUMNS}
    from people where id = any(${personIds})`.execute(db);
  return rows;
}

/** What a tenant's bans and erasures can match only by a profile: when the newest of each kind was made. */
export interface Unmatched {
  companyBanAt: Date | null;
  /** Of a ban or an erasure that has no member id to go by. */
  byAddressAt: Date | null;
  hasErased: boolean;
  hasAnyBan: boolean;
}

export async function findUnmatched(db: Db, tenantId: string): Promise<Unmatched> {
  const { rows } = await sql<Unmatched>`
    select
      (select max(created_at) from do_not_contact where tenant_id = ${tenantId} and person_id is null) as company_ban_at,
      greatest(
        (select max(bans.created_at) from do_not_contact bans join people on people.id = person_id
          where bans.tenant_id = ${tenantId} and person_id is not null and member_id is null),
        (select max(created_at) from pending_erasures where tenant_id = ${tenantId})) as by_address_at,
      exists (select from erased where tenant_id = ${tenantId}) as has_erased,
      exists (select from do_not_contact where tenant_id = ${tenantId}) as has_any_ban`.execute(db);
  return rows[0] as Unmatched;
}

/** False only if the names show that a person is none of the others. */
function mayBeAmong(personId: RawBuilder<unknown>, others: readonly string[]): RawBuilder<SqlBool> {
  return sql`not exists (
    select from people named
    where named.id = ${personId} and last_name is not null and first_name is not null and not exists (
      select from people them where id = any(${others}) and (them.first_name is null
        or similarity(lower(them.first_name || ' ' || coalesce(them.last_name, '')), lower(named.first_name || ' ' || named.last_name)) > 0.2)))`;
}

/** Someone whose outcome stops leads, who could be one of these people, and who is known only by an id that no profile shows. */
export function findOutcomeToLookUp(
  db: Db,
  tenantId: string,
  couldMatch: readonly string[],
): Promise<Person | undefined> {
  return db
    .selectFrom('people')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where(
      sql<SqlBool>`outcome in ('not_interested', 'meeting') and member_id is null and public_id is null and not was_looked_up`,
    )
    .where(mayBeAmong(sql`people.id`, couldMatch))
    .limit(1)
    .executeTakeFirst();
}

export async function saveOutcomeLookup(tx: Tx, personId: string): Promise<void> {
  await tx.db.updateTable('people').set({ wasLookedUp: true }).where('id', '=', personId).execute();
}

/** The next ban to look up. With `couldMatch`, those of people who are known to have another name are left out. */
export async function findBanToLookUp(
  db: Db,
  tenantId: string,
  couldMatch?: readonly string[],
): Promise<Ban | undefined> {
  return db
    .selectFrom('doNotContact')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where(sql<SqlBool>`needs_lookup`)
    .$if(couldMatch !== undefined, (query) => query.where(mayBeAmong(sql`person_id`, couldMatch ?? [])))
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();
}

export async function saveLookup(tx: Tx, { id }: Ban, resolvedTo: ResolvedCompany | null): Promise<void> {
  await tx.db
    .updateTable('doNotContact')
    .set({ needsLookup: false, resolvedTo: resolvedTo && JSON.stringify(resolvedTo) })
    .where('id', '=', id)
    .execute();
}

export async function insertBans(tx: Tx, tenantId: string, bans: readonly NewBan[]): Promise<Ban[]> {
  const added = await tx.db
    .insertInto('doNotContact')
    .values(bans.map((ban) => ({ ...ban, id: randomUUID(), tenantId, createdAt: tx.now })))
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .execute();
  // No profile gives a Sales Navigator id, so a ban by that alone would never match.
  await sql`
    update do_not_contact set needs_lookup = true where id = any(${added.map(({ id }) => id)})
      and exists (select from people where id = person_id and member_id is null and public_id is null)`.execute(
    tx.db,
  );
  return added;
}

export function findBans(db: Db, tenantId: string, bans: readonly NewBan[]): Promise<Ban[]> {
  const [personIds, keys] = [
    bans.map(({ personId }) => personId ?? null),
    bans.map(({ companyKey }) => companyKey ?? null),
  ];
  return db
    .selectFrom('doNotContact')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .where(sql<SqlBool>`(person_id = any(${personIds}) or company_key = any(${keys}))`)
    .orderBy('seq')
    .execute();
}

/** Whether the list names the person, and not only their company. */
export async function isBannedByName(db: Db, personId: string): Promise<boolean> {
  const ban = await db
    .selectFrom('doNotContact')
    .select('id')
    .where('personId', '=', personId)
    .executeTakeFirst();
  return ban !== undefined;
}
