import { type SqlBool, sql } from 'kysely';
import { isOpen, type Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { isJobInReach, type Reach } from '../../tenants/store/reach.js';

// A run has no row of its own. It is the jobs that a schedule created in one transaction.

export async function noteRun(tx: Tx, scheduleId: string, jobIds: readonly string[]): Promise<void> {
  await sql`update jobs set schedule_id = ${scheduleId} where id = any(${jobIds}) and schedule_id is null`.execute(
    tx.db,
  );
}

export async function hasOpenRun(db: Db, scheduleId: string): Promise<boolean> {
  const job = await db
    .selectFrom('jobs')
    .select('id')
    .where('scheduleId', '=', scheduleId)
    .where(isOpen)
    .limit(1)
    .executeTakeFirst();
  return job !== undefined;
}

/** A run has the id of its first job. */
export async function findJobIdsOfRun(db: Db, runId: string): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id from jobs
    where (schedule_id, created_at) = (select schedule_id, created_at from jobs where id = ${runId})
    order by seq`.execute(db);
  return rows.map(({ id }) => id);
}

/** The jobs of each schedule's `most` last runs, with the newest run first. */
export function findJobsOfLastRuns(
  db: Db,
  { accountIds }: Reach,
  scheduleIds: readonly string[],
  most: number,
): Promise<Job[]> {
  return db
    .selectFrom('jobs')
    .selectAll()
    .where(sql<SqlBool>`(schedule_id, created_at) in (
      select given.id, started_at from unnest(${scheduleIds}::uuid[]) as given(id), lateral (
        select distinct created_at as started_at from jobs where schedule_id = given.id order by 1 desc limit ${most}) runs)`)
    .where(isJobInReach(accountIds))
    .orderBy('createdAt', 'desc')
    .orderBy('seq')
    .execute();
}
