import { type Selectable, sql } from 'kysely';
import { companyInHeadline, companyKey } from '../../lists/lead.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';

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

/** Every name and id under which each person's present employer is known: from their profile, headline and lists. */
export async function employerKeys(
  db: Db,
  personIds: readonly string[],
): Promise<{ id: string; keys: string[] }[]> {
  const { rows } = await sql<{ id: string; headline: string | null; names: (string | null)[] }>`
    select id, headline, array(
      select unnest(array[company, details->>'companySlug', details->>'companyId']) from leads where person_id = people.id
      union select unnest(array[job->>'companyName', job->>'companyId'])
        from profiles, jsonb_array_elements(profile->'positions') as job where person_id = people.id and (job->>'current')::boolean
    ) as names from people where id = any(${personIds})`.execute(db);
  return rows.map(({ id, headline, names }) => ({
    id,
    keys: [...names, companyInHeadline(headline)].flatMap((name) => (name ? companyKey(name) : [])),
  }));
}
