import { type Expression, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { type Remarks, type RemarksQuery, tagKey } from '../remarks.js';

/** For a query on `people`. */
export const HAS_REMARKS = sql<SqlBool>`(people.tags <> '[]' or people.note is not null or people.outcome is not null)`;

export async function saveRemarks(tx: Tx, personId: string, remarks: Remarks): Promise<void> {
  await tx.db
    .updateTable('people')
    .set({ ...remarks, tags: JSON.stringify(remarks.tags) })
    .where('id', '=', personId)
    .execute();
}

/** The tags in use, the most used first. */
export async function countTags(
  db: Db,
  tenantId: string,
  apartFromPerson: string | null = null,
): Promise<{ name: string; people: number }[]> {
  const { rows } = await sql<{ name: string; people: number }>`
    select name, count(distinct id) as people from people, jsonb_array_elements_text(tags) as name
    where tenant_id = ${tenantId} and tags <> '[]' and id is distinct from ${apartFromPerson}
    group by name order by 2 desc, name`.execute(db);
  return rows;
}

/** The condition on `people` that a query asks for, if it asks for any. */
export async function withRemarks(
  db: Db,
  tenantId: string,
  { tag, outcome }: RemarksQuery,
): Promise<Expression<SqlBool> | undefined> {
  const conditions = [];
  if (tag) {
    const spellings = (await countTags(db, tenantId))
      .map(({ name }) => name)
      .filter((name) => tagKey(name) === tagKey(tag));
    conditions.push(sql`people.tags <> '[]' and people.tags ?| ${spellings}::text[]`);
  }
  if (outcome)
    conditions.push(outcome === 'none' ? sql`people.outcome is null` : sql`people.outcome = ${outcome}`);
  return conditions.length > 0 ? sql<SqlBool>`(${sql.join(conditions, sql` and `)})` : undefined;
}

export async function hasRemarksInList(db: Db, listId: string): Promise<boolean> {
  const { rows } = await sql`
    select from list_rows join people on people.id = person_id where list_id = ${listId} and ${HAS_REMARKS} limit 1`.execute(
    db,
  );
  return rows.length > 0;
}
