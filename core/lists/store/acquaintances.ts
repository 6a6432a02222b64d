import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

/** Counts the edges that were new. */
export async function addAcquaintances(
  tx: Tx,
  jobId: string,
  throughId: string | null,
  personIds: readonly string[],
): Promise<number> {
  const { numAffectedRows } = await sql`
    insert into acquaintances (job_id, through_id, person_id)
    select ${jobId}, ${throughId}, id from unnest(${[...new Set(personIds)]}::uuid[]) as id
    where not exists (select from acquaintances where person_id = id and job_id = ${jobId} and through_id is not distinct from ${throughId})`.execute(
    tx.db,
  );
  return Number(numAffectedRows);
}

export function nextOwnConnection(
  db: Db,
  jobId: string,
  after: number,
): Promise<{ seq: number; personId: string; memberId: string | null } | undefined> {
  return db
    .selectFrom('acquaintances')
    .innerJoin('people', 'people.id', 'acquaintances.personId')
    .select(['acquaintances.seq', 'personId', 'memberId'])
    .where('jobId', '=', jobId)
    .where('throughId', 'is', null)
    .where('acquaintances.seq', '>', after)
    .orderBy('acquaintances.seq')
    .limit(1)
    .executeTakeFirst();
}

/** Only those between people whom the list has. */
export function listAcquaintances(
  db: Db,
  { jobId, listId }: { jobId: string; listId: string },
  page: PageQuery,
): Promise<Page<Selectable<Tables['acquaintances']>>> {
  const listed = db.selectFrom('listRows').select('personId').where('listId', '=', listId);
  const query = db
    .selectFrom('acquaintances')
    .selectAll()
    .where('jobId', '=', jobId)
    .where('personId', 'in', listed)
    .where((where) => where.or([where('throughId', 'is', null), where('throughId', 'in', listed)]));
  return readPage(query, page);
}
