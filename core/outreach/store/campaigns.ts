import { type Selectable, type SqlBool, sql, type Updateable } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

export type Outreach = Selectable<Tables['outreaches']>;

export function getOutreach(db: Db, jobId: string): Promise<Outreach> {
  return db.selectFrom('outreaches').selectAll().where('jobId', '=', jobId).executeTakeFirstOrThrow();
}

/** Its job's lock guards the row. Keeps the one in hand current. */
export async function updateOutreach(
  tx: Tx,
  outreach: Outreach,
  change: Updateable<Tables['outreaches']>,
): Promise<void> {
  Object.assign(
    outreach,
    await tx.db
      .updateTable('outreaches')
      .set(change)
      .where('jobId', '=', outreach.jobId)
      .returningAll()
      .executeTakeFirstOrThrow(),
  );
}

export function getSenders(db: Db, { senderIds }: Outreach): Promise<Account[]> {
  return db
    .selectFrom('accounts')
    .selectAll()
    .where(sql<SqlBool>`id = any(${senderIds})`)
    .orderBy(sql`array_position(${senderIds}::uuid[], id)`)
    .execute();
}

/** The size of a campaign's list, and whether a crawl or a search is still filling it. */
export async function getSupply(db: Db, { listId }: Outreach): Promise<{ size: number; isGrowing: boolean }> {
  return db
    .selectFrom('lists')
    .leftJoin('jobs', 'jobs.id', 'lists.sourceJobId')
    .select(['size', sql<boolean>`coalesce(jobs.status in ('running', 'paused'), false)`.as('isGrowing')])
    .where('lists.id', '=', listId)
    .executeTakeFirstOrThrow();
}

/** The running ones: of one list, or of the list that a job fills. */
export async function findCampaignsOnList(
  db: Db,
  by: { id: string } | { sourceJobId: string },
): Promise<{ workflowId: string }[]> {
  const isList =
    'id' in by
      ? sql`list_id = ${by.id}`
      : sql`list_id in (select id from lists where source_job_id = ${by.sourceJobId})`;
  const { rows } = await sql<{ workflowId: string }>`
    select workflow_id from outreaches join jobs on jobs.id = job_id where ${isList} and status = 'running'`.execute(
    db,
  );
  return rows;
}
