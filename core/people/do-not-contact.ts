import { randomUUID } from 'node:crypto';
import { type SqlBool, sql } from 'kysely';
import { wakeJob } from '../jobs/wake.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { bannedCompany, banTest, presentEmployers } from './company-bans.js';
import { findBannedPeople, findCompanyBans, findEmployments, type NewBan } from './store/do-not-contact.js';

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
  const banned = new Set(await findBannedPeople(db, tenantId, personIds));
  const bans = await findCompanyBans(db, tenantId);
  if (bans.length === 0) return banned;
  const isBanned = banTest(bans.map(bannedCompany));
  for (const person of await findEmployments(db, personIds))
    if (presentEmployers(person).some(isBanned)) banned.add(person.id);
  return banned;
}
