import { randomUUID } from 'node:crypto';
import { type Selectable, type SqlBool, sql } from 'kysely';
import type { JobChange } from '../../people/job-change.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { KnownJobs } from '../compare-jobs.js';

export type StoredJobChange = Selectable<Tables['jobChanges']>;

export async function findKnownJobs(db: Db, personId: string): Promise<KnownJobs | null> {
  const row = await db
    .selectFrom('profiles')
    .select('knownJobs')
    .where('personId', '=', personId)
    .executeTakeFirst();
  return row?.knownJobs ?? null;
}

export async function saveKnownJobs(tx: Tx, personId: string, known: KnownJobs): Promise<void> {
  await sql`
    update profiles set known_jobs = ${JSON.stringify(known)}
    where person_id = ${personId} and known_jobs is distinct from ${JSON.stringify(known)}`.execute(tx.db);
}

export async function insertJobChange(
  tx: Tx,
  of: { tenantId: string; personId: string },
  { before, after }: JobChange,
): Promise<void> {
  await tx.db
    .insertInto('jobChanges')
    .values({
      ...of,
      id: randomUUID(),
      before: JSON.stringify(before),
      after: JSON.stringify(after),
      noticedAt: tx.now,
    })
    .execute();
}

interface JobChangeFilter {
  personId?: string;
  /** Only the changes of the people on this list. */
  listId?: string;
  since?: Date;
  /** Only the changes that no watch has put on this list. */
  notYetOn?: string;
}

export function listJobChanges(
  db: Db,
  tenantId: string,
  { personId, listId, since, notYetOn }: JobChangeFilter,
  page: PageQuery,
  order: 'asc' | 'desc' = 'desc',
): Promise<Page<StoredJobChange>> {
  let query = db.selectFrom('jobChanges').selectAll().where('tenantId', '=', tenantId);
  if (personId) query = query.where('personId', '=', personId);
  if (listId)
    query = query.where(
      'personId',
      'in',
      db.selectFrom('listRows').select('personId').where('listId', '=', listId),
    );
  if (since) query = query.where('noticedAt', '>=', since);
  if (notYetOn) query = query.where(sql<SqlBool>`${notYetOn} <> all(list_ids)`);
  return readPage(query, page, { order });
}

export async function markPutOnList(tx: Tx, changeId: string, listId: string): Promise<void> {
  await sql`update job_changes set list_ids = list_ids || ${listId}::uuid where id = ${changeId}`.execute(
    tx.db,
  );
}
