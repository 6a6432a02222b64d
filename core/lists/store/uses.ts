import { type SqlBool, sql } from 'kysely';
import { isOpen, type Job } from '../../jobs/store/jobs.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { isJobInReach, type Reach } from '../../tenants/store/reach.js';
import type { List } from './lists.js';

/** For a query on `jobs`. Of a schedule's runs, which can be thousands, a list shows only the last, and any that is open. */
const isNoEarlierRun = sql<SqlBool>`(${isOpen} or not exists (
  select from jobs later
  where later.schedule_id = jobs.schedule_id and later.fills_list_id = jobs.fills_list_id and later.created_at > jobs.created_at))`;

/**
 * The campaigns that work from a list, the jobs that have filled it, and those that read its profiles now or were the last to.
 * The newest come first.
 */
export function findJobsOnList(
  db: Db,
  { id, tenantId, sourceJobId }: List,
  accountIds?: Reach['accountIds'],
): Promise<Job[]> {
  const batches = sql`select id from jobs where tenant_id = ${tenantId} and kind = 'profiles' and input->>'listId' = ${id}`;
  return db
    .selectFrom('jobs')
    .selectAll()
    .where(sql<SqlBool>`id in (
      select ${sourceJobId}::uuid
      union select job_id from outreaches where list_id = ${id}
      union select id from jobs where fills_list_id = ${id}
      union ${batches} and ${isOpen}
      union (${batches} order by seq desc limit 1))`)
    .where(isNoEarlierRun)
    .where(isJobInReach(accountIds))
    .orderBy('seq', 'desc')
    .execute();
}

/** The jobs that fill or have filled any of these lists, the newest first. */
export function findSourcesOf(
  db: Db,
  lists: readonly List[],
  accountIds?: Reach['accountIds'],
): Promise<Job[]> {
  return db
    .selectFrom('jobs')
    .selectAll()
    .where(
      sql<SqlBool>`(id = any(${lists.map(({ sourceJobId }) => sourceJobId)}) or fills_list_id = any(${lists.map(({ id }) => id)}))`,
    )
    .where(isNoEarlierRun)
    .where(isJobInReach(accountIds))
    .orderBy('seq', 'desc')
    .execute();
}

/** Deletes those of these lists that no user has edited, and that no campaign or job uses or has filled. */
export async function deleteUntouchedLists(tx: Tx, tenantId: string, ids: readonly string[]): Promise<void> {
  await sql`
    delete from lists where id = any(${ids}) and not is_edited
      and not exists (select from outreaches where list_id = lists.id)
      and not exists (select from jobs where fills_list_id = lists.id)
      and not exists (select from schedules where lists.id in (fills_list_id, reads_list_id))
      and not exists (select from jobs where tenant_id = ${tenantId} and ${isOpen} and input->>'listId' = lists.id::text)`.execute(
    tx.db,
  );
}

/** Until the transaction ends, no row is added and no campaign begins on it. */
export function lockList(tx: Tx, id: string): Promise<List | undefined> {
  return tx.db.selectFrom('lists').selectAll().where('id', '=', id).forUpdate().executeTakeFirst();
}

/** Waits until no import has the list, and leaves it unlocked. Call it before taking locks that a pause needs. */
export async function waitForList(tx: Tx, id: string): Promise<void> {
  await sql`savepoint unlocked`.execute(tx.db);
  await lockList(tx, id);
  await sql`rollback to savepoint unlocked`.execute(tx.db);
  // Rows that are written under an open savepoint get another `xmin`, and a deletion's preview would miss them.
  await sql`release savepoint unlocked`.execute(tx.db);
}

/** Its rows go at once. The list itself lingers, unseen, for as long as an ended campaign points at it. */
export async function discardList(tx: Tx, { id, tenantId }: List): Promise<void> {
  for (const table of ['listRows', 'listRemovals', 'sourceMarks'] as const)
    await tx.db.deleteFrom(table).where('listId', '=', id).execute();
  await tx.db.updateTable('lists').set({ deletedAt: tx.now, size: 0 }).where('id', '=', id).execute();
  await tx.db.updateTable('outreaches').set({ admitted: 0 }).where('listId', '=', id).execute();
  await purgeDeletedLists(tx, tenantId);
}

export async function purgeDeletedLists(tx: Tx, tenantId: string): Promise<void> {
  await sql`
    delete from lists where tenant_id = ${tenantId} and deleted_at is not null
      and not exists (select from outreaches where list_id = lists.id) and not exists (select from crawls where list_id = lists.id)`.execute(
    tx.db,
  );
}
