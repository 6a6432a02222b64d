import { randomUUID } from 'node:crypto';
import { type SqlBool, sql } from 'kysely';
import { wakeJob } from '../jobs/wake.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import type { Ban, NewBan } from './store/do-not-contact.js';
import { employerKeys } from './store/do-not-contact.js';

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
