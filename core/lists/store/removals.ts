import { sql } from 'kysely';
import { memberNumberOf } from '../../people/member-number.js';
import type { PersonRef } from '../../people/person.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

// A person is either on a list or among its removals, and never both.

type Someone = PersonRef & { id: string };

function numberOf({ memberId, salesNavId }: PersonRef): number | null {
  const id = memberId ?? salesNavId;
  return id ? memberNumberOf(id) : null;
}

/** The caller must hold the list's lock. */
export async function noteRemoval(tx: Tx, listId: string, person: Someone): Promise<void> {
  await sql`
    insert into list_removals (list_id, person_id, member_number, last_seq)
    select ${listId}, ${person.id}, ${numberOf(person)}, coalesce(max(seq), 0) from list_rows where list_id = ${listId}
    on conflict do nothing`.execute(tx.db);
}

/** The ids of those whom a user has removed from the list, also if that was under their other kind of LinkedIn id. */
export async function findRemoved(db: Db, listId: string, people: readonly Someone[]): Promise<Set<string>> {
  const { rows } = await sql<{ personId: string; memberNumber: number | null }>`
    select person_id, member_number from list_removals
    where list_id = ${listId}
      and (person_id = any(${people.map(({ id }) => id)}) or member_number = any(${people.map(numberOf)}))`.execute(
    db,
  );
  const isRemoved = (person: Someone): boolean =>
    rows.some(
      ({ personId, memberNumber }) =>
        personId === person.id || (memberNumber !== null && memberNumber === numberOf(person)),
    );
  return new Set(people.filter(isRemoved).map(({ id }) => id));
}

/** The rows that a person has on lists from which they were also removed. Only a merge can cause that. */
export async function findRowsDespiteRemoval(
  db: Db,
  personId: string,
): Promise<{ listId: string; seq: number; wasFoundSince: boolean }[]> {
  const { rows } = await sql<{ listId: string; seq: number; wasFoundSince: boolean }>`
    select list_id, seq, was_found and seq > last_seq as was_found_since
    from list_removals join list_rows using (list_id, person_id)
    where person_id = ${personId}`.execute(db);
  return rows;
}

export async function forgetRemoval(tx: Tx, listId: string, personId: string): Promise<void> {
  await tx.db
    .deleteFrom('listRemovals')
    .where((where) => where.and({ listId, personId }))
    .execute();
}
