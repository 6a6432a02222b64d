import { randomUUID } from 'node:crypto';
import type { RawBuilder } from 'kysely';
import { type Selectable, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { foldText } from '../../text.js';
import { fullName } from '../../wording/full-name.js';
import type { AboutPerson, PersonCard, PersonRef } from '../person.js';
import { IDS, profileUrl } from '../person.js';
import { noRemarks } from '../remarks.js';
import { nameSpellingsOf } from '../search/name-spellings.js';
import { withoutErased } from './erased.js';

/** How a request names a stored person. */
export type PersonKey = PersonRef | { id: string } | { externalId: string };

export type Person = Omit<Selectable<Tables['people']>, 'seq' | 'wasLookedUp'>;

/** Whatever is known of a person from one place. What it leaves out does not erase what is stored. */
export type Sighting = PersonRef &
  Partial<PersonCard> & {
    /** A stored person that this one is known to be, though no id says so. */
    sameAs?: string;
    /** Its name is from a user's file, and not from LinkedIn. */
    isHearsay?: boolean;
  };

export const PERSON_COLUMNS = [...IDS, 'firstName', 'lastName', 'headline', 'location'] as const;
export type PersonSummary = Pick<Person, (typeof PERSON_COLUMNS)[number]>;

function matching(tenantId: string, sightings: readonly Sighting[]): RawBuilder<Person> {
  const anyOf = (name: (typeof IDS)[number] | 'sameAs'): string[] =>
    sightings.flatMap((one) => one[name] ?? []);
  // Kept from the index on tenants: during a large import, Postgres still believes the tenant to be small.
  return sql`select * from people where (tenant_id = ${tenantId}) is true and (
    member_id = any(${anyOf('memberId')}) or public_id = any(${anyOf('publicId')})
    or sales_nav_id = any(${anyOf('salesNavId')}) or id = any(${anyOf('sameAs')})) order by seq`;
}

export async function findByIds(db: Db, tenantId: string, sightings: readonly Sighting[]): Promise<Person[]> {
  return (await matching(tenantId, sightings).execute(db)).rows;
}

/** The sightings of people who were not erased, and the stored rows that share an id with any sighting. */
export async function findKnown<Seen extends Sighting>(
  db: Db,
  tenantId: string,
  given: readonly Seen[],
): Promise<{ sightings: Seen[]; known: Person[] }> {
  // The outer join returns `has_erased` even when nobody matches. Most tenants have erased nobody, and need no second query.
  const { rows } = await sql<(Person | { id: null }) & { hasErased: boolean }>`
    select has_erased, person.*
    from (select exists (select from erased where tenant_id = ${tenantId}) as has_erased) tenant
    left join (${matching(tenantId, given)}) person on true
    order by seq`.execute(db);
  return {
    sightings: [...(rows[0]?.hasErased ? await withoutErased(db, tenantId, given) : given)],
    known: rows.flatMap(({ hasErased: _hasErased, ...person }) => (person.id === null ? [] : [person])),
  };
}

/** Gives the new rows in the order of the sightings, none of which may be stored yet. */
export async function insertPeople(
  tx: Tx,
  tenantId: string,
  sightings: readonly Sighting[],
): Promise<Person[]> {
  if (sightings.length === 0) return [];
  const rows = sightings.map((seen) => ({
    ...combine([seen]),
    id: randomUUID(),
    isHearsay: isHearsay([seen]),
  }));
  await sql`
    insert into people (tenant_id, created_at, id, public_id, member_id, sales_nav_id, first_name, last_name, headline, location, search_text, is_hearsay)
    select ${tenantId}, ${tx.now}, * from json_to_recordset(${JSON.stringify(rows)}) as given(
      id uuid, "publicId" text, "memberId" text, "salesNavId" text, "firstName" text, "lastName" text, headline text, location text, "searchText" text, "isHearsay" boolean)`.execute(
    tx.db,
  );
  return rows.map((row) => ({ ...row, ...noRemarks(), externalIds: [], tenantId, createdAt: tx.now }));
}

export async function findPerson(db: Db, tenantId: string, ref: PersonKey): Promise<Person | undefined> {
  if ('externalId' in ref) {
    const { rows } = await sql<Person>`
      select * from people
      where (tenant_id = ${tenantId}) is true and external_ids <> '{}' and external_ids @> ${[ref.externalId]}::text[]`.execute(
      db,
    );
    return rows[0];
  }
  const [person] = await findByIds(db, tenantId, ['id' in ref ? { sameAs: ref.id } : ref]);
  return person;
}

export async function saveExternalIds(tx: Tx, personId: string, externalIds: string[]): Promise<void> {
  await tx.db.updateTable('people').set({ externalIds }).where('id', '=', personId).execute();
}

export function aboutPerson(person: Person): AboutPerson {
  const { id, headline, publicId, memberId } = person;
  return {
    personId: id,
    name: fullName(person),
    headline,
    publicId,
    memberId,
    profileUrl: profileUrl(person),
  };
}

export function getPerson(db: Db, id: string): Promise<Person> {
  return db.selectFrom('people').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export async function lockPerson(tx: Tx, id: string): Promise<void> {
  await tx.db.selectFrom('people').select('id').where('id', '=', id).forNoKeyUpdate().execute();
}

export async function describePerson(db: Db, id: string): Promise<AboutPerson> {
  return aboutPerson(await getPerson(db, id));
}

/**
 * The person of each row, by the row's id. It goes through the table again because a merge or an
 * erasure may have taken away the `personId` that the rows in hand still have.
 */
export async function findPeopleOf(
  db: Db,
  table: 'campaignLeads' | 'actions' | 'doNotContact' | 'jobChanges',
  rows: readonly { id: string }[],
): Promise<Map<string, Person>> {
  const { rows: found } = await sql<Person & { rowId: string }>`
    select people.*, linked.id as row_id from ${sql.table(table)} linked join people on people.id = linked.person_id
    where linked.id = any(${rows.map(({ id }) => id)})`.execute(db);
  return new Map(found.map(({ rowId, ...person }) => [rowId, person]));
}

/** The first source that has a name decides, as it does in `combine`. */
export function isHearsay(sources: readonly Sighting[]): boolean {
  const named = sources.find(({ firstName, lastName }) => firstName || lastName);
  return named ? (named.isHearsay ?? false) : true;
}

/** The first source that has a fact gives it. */
export function combine(sources: readonly Partial<PersonSummary>[]): PersonSummary & { searchText: string } {
  const entries = PERSON_COLUMNS.map((name) => [
    name,
    sources.find((source) => source[name])?.[name] ?? null,
  ]);
  const facts = Object.fromEntries(entries) as PersonSummary;
  const words = [facts.firstName, facts.lastName, facts.headline, facts.location, facts.publicId];
  return { ...facts, searchText: foldText([...words, nameSpellingsOf(facts)].filter(Boolean).join(' ')) };
}
