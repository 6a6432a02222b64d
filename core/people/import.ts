import { sql } from 'kysely';
import type { Tx } from '../store/store.js';
import { savePerson } from './identity.js';
import { IDS, idsOf } from './person.js';
import { withoutErased } from './store/erased.js';
import { findByIds, insertPeople, type Person, type Sighting } from './store/people.js';

/**
 * Gives a stored person's id for each row of a user's file, or nothing for someone erased.
 * A file is hearsay: it adds people and fills in missing ids, but it never
 * overwrites what LinkedIn said, and never makes two people one.
 */
export async function importPeople(
  tx: Tx,
  tenantId: string,
  given: readonly Sighting[],
): Promise<(string | undefined)[]> {
  // Postgres has no statistics on rows that are not committed, and would read all people again for each batch.
  await sql`set local enable_seqscan = off`.execute(tx.db);
  const rows = await withoutErased(tx.db, tenantId, given);
  const byId = new Map<string, Person | Sighting>();
  for (const person of await findByIds(tx.db, tenantId, rows))
    for (const id of idsOf(person)) byId.set(id, person);
  const strangers: Sighting[] = [];
  const widened = new Set<Person | Sighting>();
  const people = rows.map((row) => {
    const known = idsOf(row)
      .map((id) => byId.get(id))
      .find(Boolean);
    const person = known ?? strangers[strangers.push({ ...row, isHearsay: true }) - 1] ?? row;
    for (const name of IDS) {
      const id = row[name];
      const isFree = id && !byId.has(`${name} ${id}`) && (person[name] ?? id) === id;
      // A member id that LinkedIn gave is never tied to a public id only because a file says so.
      if (!isFree || (known && (name === 'memberId' || (name === 'publicId' && person.memberId)))) continue;
      person[name] = id;
      byId.set(`${name} ${id}`, person);
      if ('id' in person) widened.add(person);
    }
    return person;
  });
  const inserted = new Map(
    (await insertPeople(tx, tenantId, strangers)).map((person, index) => [strangers[index], person.id]),
  );
  for (const person of widened) await savePerson(tx, tenantId, person);
  const idOf = new Map(
    people.map((person, index) => [rows[index], 'id' in person ? person.id : inserted.get(person)]),
  );
  return given.map((row) => idOf.get(row));
}
