import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { LearntId } from '../learnt-ids.js';
import type { Sighting } from '../sightings.js';

type Stored = Selectable<Tables['learntIds']>;

/** For each list and state. Each one that is tried costs a request. */
const MOST_KEPT = 5;

/** Newest first. */
export function findLearntIds(db: Db, tenantId: string): Promise<Stored[]> {
  return db
    .selectFrom('learntIds')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .orderBy('seq', 'desc')
    .execute();
}

/** Gives those that are now untried and were not before. */
export async function addLearntIds(
  tx: Tx,
  tenantId: string,
  sightings: readonly Sighting[],
  source: Stored['source'],
): Promise<Sighting[]> {
  const { rows } = await sql<Sighting>`
    insert into learnt_ids (tenant_id, name, id, state, source, learnt_at)
    select ${tenantId}, name, id, 'untried', ${source}, ${tx.now}
    from json_to_recordset(${JSON.stringify(sightings)}) as given(name text, id text)
    on conflict (tenant_id, name, id) do update set (state, misses, learnt_at) = ('untried', 0, excluded.learnt_at)
    where learnt_ids.state = 'rejected' and excluded.source = 'har'
    returning name, id`.execute(tx.db);
  const { rows: dropped } = await sql<Sighting>`
    delete from learnt_ids where seq in (
      select seq from (
        select seq, row_number() over (partition by name, state order by seq desc) as place
        from learnt_ids where tenant_id = ${tenantId}) ranked
      where place > ${MOST_KEPT}) returning name, id`.execute(tx.db);
  return rows.filter(({ name, id }) => !dropped.some((old) => old.name === name && old.id === id));
}

/** One account's success is not undone by another's failure. */
export async function saveJudgement(
  tx: Tx,
  tenantId: string,
  { name, id, state, misses }: LearntId,
): Promise<void> {
  await tx.db
    .updateTable('learntIds')
    .set({ state, misses })
    .where((where) => where.and({ tenantId, name, id }))
    .where('state', '!=', 'trusted')
    .execute();
}

export async function forgetLearntIds(tx: Tx, tenantId: string): Promise<number> {
  const { numDeletedRows } = await tx.db
    .deleteFrom('learntIds')
    .where('tenantId', '=', tenantId)
    .executeTakeFirstOrThrow();
  return Number(numDeletedRows);
}
