import { randomUUID } from 'node:crypto';
import { type Selectable, type SqlBool, sql } from 'kysely';
import { companyInHeadline, companyKey } from '../domain/lead.js';
import type { Db } from './database.js';
import { wakeJob } from './jobs.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Ban = Selectable<Tables['doNotContact']>;
export type NewBan = Partial<Pick<Ban, 'personId' | 'company' | 'companyKey' | 'note'>>;

/** Counts the new ones. Leads of the banned people end at once; a company's end before their next step. */
export async function addBans(tx: Tx, tenantId: string, bans: readonly NewBan[]): Promise<number> {
  if (bans.length === 0) return 0;
  const rows = bans.map((ban) => ({ ...ban, id: randomUUID(), tenantId, createdAt: tx.now }));
  const added = await tx.db
    .insertInto('doNotContact')
    .values(rows)
    .onConflict((conflict) => conflict.doNothing())
    .returning('personId')
    .execute();
  const leads = await tx.db
    .selectFrom('prospects')
    .innerJoin('jobs', 'jobs.id', 'prospects.jobId')
    .select('workflowId')
    .where(sql<SqlBool>`person_id = any(${added.map(({ personId }) => personId)})`)
    .where('endedAt', 'is', null)
    .execute();
  for (const lead of leads) wakeJob(tx, lead);
  return added.length;
}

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
async function employerKeys(db: Db, personIds: readonly string[]): Promise<{ id: string; keys: string[] }[]> {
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

export async function findBanned(
  db: Db,
  tenantId: string,
  personIds: readonly string[],
): Promise<Set<string>> {
  const ofTenant = db
    .selectFrom('doNotContact')
    .select(['personId', 'companyKey'])
    .where('tenantId', '=', tenantId);
  const bans = await ofTenant
    .where(sql<SqlBool>`person_id = any(${personIds})`)
    .unionAll(
      sql<Pick<Ban, 'personId' | 'companyKey'>>`(${ofTenant.where('companyKey', 'is not', null).limit(1)})`,
    )
    .execute();
  const banned = new Set(bans.flatMap(({ personId }) => personId ?? []));
  if (!bans.some((ban) => ban.companyKey)) return banned;
  const people = await employerKeys(db, personIds);
  const companies = await ofTenant
    .where(sql<SqlBool>`company_key = any(${people.flatMap(({ keys }) => keys)})`)
    .execute();
  const bannedKeys = new Set(companies.map((ban) => ban.companyKey));
  for (const { id, keys } of people) if (keys.some((key) => bannedKeys.has(key))) banned.add(id);
  return banned;
}
