import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Employment } from '../company-bans.js';

export type Ban = Selectable<Tables['doNotContact']>;
export type NewBan = Partial<Pick<Ban, 'personId' | 'company' | 'companyKey' | 'note'>>;

export function listBans(db: Db, tenantId: string, page: PageQuery): Promise<Page<Ban>> {
  return readPage(db.selectFrom('doNotContact').selectAll().where('tenantId', '=', tenantId), page, {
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

/** Whether only a person's profile could tell if they are banned: some ban is by company, or by address alone. */
export async function bansNeedProfile(db: Db, tenantId: string): Promise<boolean> {
  const ban = await db
    .selectFrom('doNotContact')
    .leftJoin('people', 'people.id', 'doNotContact.personId')
    .select('doNotContact.id')
    .where('doNotContact.tenantId', '=', tenantId)
    .where('memberId', 'is', null)
    .limit(1)
    .executeTakeFirst();
  return ban !== undefined;
}

export function findCompanyBans(db: Db, tenantId: string): Promise<Pick<Ban, 'company' | 'companyKey'>[]> {
  return db
    .selectFrom('doNotContact')
    .select(['company', 'companyKey'])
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
    union select leads.person_id from leads
      join people listed on listed.id = leads.person_id and listed.member_id is null
      join people banned on banned.member_id = leads.details->>'memberId' and banned.tenant_id = ${tenantId}
      join do_not_contact on do_not_contact.person_id = banned.id
    where leads.person_id = any(${personIds})`.execute(db);
  return rows.map(({ personId }) => personId);
}

export async function findEmployments(
  db: Db,
  personIds: readonly string[],
): Promise<(Employment & { id: string })[]> {
  const { rows } = await sql<Employment & { id: string }>`
    select id, headline,
      coalesce((select profile->'positions' from profiles where person_id = people.id), '[]') as positions,
      coalesce((select jsonb_agg(jsonb_build_object('company', company, 'details', details)) from leads where person_id = people.id), '[]') as rows
    from people where id = any(${personIds})`.execute(db);
  return rows;
}
