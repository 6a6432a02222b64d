import { randomUUID } from 'node:crypto';
import { type Selectable, type SqlBool, sql } from 'kysely';
import type { AboutPerson, PersonCard, PersonRef } from '../domain/person.js';
import { fullName, IDS, idsOf, profileUrl } from '../domain/person.js';
import { foldText } from '../domain/text.js';
import type { Db } from './database.js';
import { ERASED, withoutErased } from './erased.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import { mergePeople } from './people-merge.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';
import { hasAllWords } from './word-search.js';

export type Person = Omit<Selectable<Tables['people']>, 'seq'>;

/** Whatever is known of a person from one place. What it leaves out does not erase what is stored. */
export type Sighting = PersonRef &
  Partial<PersonCard> & {
    /** A stored person that this one is known to be, though no id says so. */
    sameAs?: string;
  };

export const PERSON_COLUMNS = [...IDS, 'firstName', 'lastName', 'headline', 'location'] as const;
export type PersonSummary = Pick<Person, (typeof PERSON_COLUMNS)[number]>;

/** The first source that has a fact gives it. */
function combine(sources: readonly Partial<PersonSummary>[]): PersonSummary & { searchText: string } {
  const entries = PERSON_COLUMNS.map((name) => [
    name,
    sources.find((source) => source[name])?.[name] ?? null,
  ]);
  const facts = Object.fromEntries(entries) as PersonSummary;
  const words = [facts.firstName, facts.lastName, facts.headline, facts.location, facts.publicId];
  return { ...facts, searchText: foldText(words.filter(Boolean).join(' ')) };
}

export function findByIds(db: Db, tenantId: string, sightings: readonly Sighting[]): Promise<Person[]> {
  const anyOf = (name: (typeof IDS)[number] | 'sameAs'): string[] =>
    sightings.flatMap((one) => one[name] ?? []);
  return (
    db
      .selectFrom('people')
      .selectAll()
      // Kept from the index on tenants: during a large import, Postgres still believes the tenant to be small.
      .where(sql<SqlBool>`(tenant_id = ${tenantId}) is true`)
      .where(
        sql<SqlBool>`(member_id = any(${anyOf('memberId')}) or public_id = any(${anyOf('publicId')})
        or sales_nav_id = any(${anyOf('salesNavId')}) or id = any(${anyOf('sameAs')}))`,
      )
      .orderBy('seq')
      .execute()
  );
}

function sharesId(person: Person, sighting: Sighting): boolean {
  return (
    person.id === sighting.sameAs || IDS.some((name) => sighting[name] && sighting[name] === person[name])
  );
}

/** Folds a sighting into the stored rows that share an id with it. Gives nothing if all were other people. */
async function absorb(tx: Tx, matches: readonly Person[], sighting: Sighting): Promise<Person | undefined> {
  const memberId = sighting.memberId ?? matches.find((person) => person.memberId)?.memberId;
  const same = matches.filter((person) => !person.memberId || person.memberId === memberId);
  for (const other of matches.filter((person) => !same.includes(person))) {
    // Member ids never change, but a public id can pass from one member to another.
    const lost = IDS.filter((name) => other[name] === sighting[name]).map((name) => [name, null]);
    if (lost.length > 0)
      await tx.db.updateTable('people').set(Object.fromEntries(lost)).where('id', '=', other.id).execute();
  }
  const [kept, ...doubles] = same;
  if (!kept) return undefined;
  for (const double of doubles) await mergePeople(tx, { from: double.id, into: kept.id });
  const facts = combine([sighting, ...same]);
  if (PERSON_COLUMNS.some((name) => facts[name] !== kept[name])) {
    await tx.db.updateTable('people').set(facts).where('id', '=', kept.id).execute();
  }
  return { ...kept, ...facts };
}

/** Gives the new rows in the order of the sightings, none of which may be stored yet. */
export async function insertPeople(
  tx: Tx,
  tenantId: string,
  sightings: readonly Sighting[],
): Promise<Person[]> {
  if (sightings.length === 0) return [];
  const rows = sightings.map((seen) => ({ ...combine([seen]), id: randomUUID() }));
  await sql`
    insert into people (tenant_id, created_at, id, public_id, member_id, sales_nav_id, first_name, last_name, headline, location, search_text)
    select ${tenantId}, ${tx.now}, * from json_to_recordset(${JSON.stringify(rows)}) as given(
      id uuid, "publicId" text, "memberId" text, "salesNavId" text, "firstName" text, "lastName" text, headline text, location text, "searchText" text)`.execute(
    tx.db,
  );
  return rows.map((row) => ({ ...row, tenantId, createdAt: tx.now }));
}

/** The usual case in one statement: sightings that share no id with a stored row or with each other. */
async function insertStrangers(
  tx: Tx,
  tenantId: string,
  sightings: readonly Sighting[],
  known: readonly Person[],
): Promise<Map<Sighting, Person | undefined>> {
  const uses = new Map<string, number>();

  for (const id of [...known, ...sightings].flatMap(idsOf)) uses.set(id, (uses.get(id) ?? 0) + 1);
  const strangers = sightings.filter((seen) => !seen.sameAs && idsOf(seen).every((id) => uses.get(id) === 1));
  const rows = await insertPeople(tx, tenantId, strangers);
  return new Map(strangers.map((seen, index) => [seen, rows[index]]));
}

/**
 * Stores people so that each has one row, whichever ids they came under, and pairs each sighting
 * with its row. Two sightings of one person give the same row. Anyone who was erased is left out.
 */
export async function savePeople<Seen extends Sighting>(
  tx: Tx,
  tenantId: string,
  given: readonly Seen[],
): Promise<{ seen: Seen; person: Person }[]> {
  const sightings = await withoutErased(tx.db, tenantId, given);
  if (sightings.length === 0) return [];
  const known = await findByIds(tx.db, tenantId, sightings);
  const fresh = await insertStrangers(tx, tenantId, sightings, known);
  const saved: { seen: Seen; person: Person }[] = [];
  let isKnownCurrent = true;
  for (const seen of sightings) {
    const inserted = fresh.get(seen);
    if (inserted) {
      saved.push({ seen, person: inserted });
      continue;
    }
    const before = known.filter((person) => sharesId(person, seen));
    const matches: Person[] =
      isKnownCurrent && before.length > 0 ? before : await findByIds(tx.db, tenantId, [seen]);
    const person = (await absorb(tx, matches, seen)) ?? (await insertPeople(tx, tenantId, [seen]))[0];
    if (!person) throw new Error('A sighting was not saved.');
    isKnownCurrent &&=
      matches.length === 1 && PERSON_COLUMNS.every((name) => matches[0]?.[name] === person[name]);
    for (const earlier of saved) {
      const wasMerged =
        matches.some((match) => match.id === earlier.person.id) && sharesId(earlier.person, person);
      if (wasMerged) earlier.person = person;
    }
    saved.push({ seen, person });
  }
  return saved;
}

export async function savePerson(tx: Tx, tenantId: string, sighting: Sighting): Promise<Person> {
  const [saved] = await savePeople(tx, tenantId, [sighting]);
  if (!saved) throw ERASED;
  return saved.person;
}

export async function findPerson(
  db: Db,
  tenantId: string,
  ref: PersonRef | { id: string },
): Promise<Person | undefined> {
  const [person] = await findByIds(db, tenantId, ['id' in ref ? { sameAs: ref.id } : ref]);
  return person;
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
  table: 'prospects' | 'actions' | 'doNotContact',
  rows: readonly { id: string }[],
): Promise<Map<string, Person>> {
  const { rows: found } = await sql<Person & { rowId: string }>`
    select people.*, linked.id as row_id from ${sql.table(table)} linked join people on people.id = linked.person_id
    where linked.id = any(${rows.map(({ id }) => id)})`.execute(db);
  return new Map(found.map(({ rowId, ...person }) => [rowId, person]));
}

export interface PeopleFilter {
  /** Words that must all occur in the name, headline, place or public id. */
  q?: string;
  hasProfile?: boolean;
  listId?: string;
}

export function listPeople(
  db: Db,
  tenantId: string,
  { q = '', hasProfile, listId }: PeopleFilter,
  page: PageQuery,
): Promise<Page<Person & { seq: number; profileReadAt: Date | null }>> {
  let query = db
    .selectFrom('people')
    .leftJoin('profiles', 'profiles.personId', 'people.id')
    .selectAll('people')
    .select('profiles.readAt as profileReadAt')
    .where('tenantId', '=', tenantId)
    .where(hasAllWords('searchText', q));
  if (listId)
    query = query.where(
      'people.id',
      'in',
      db.selectFrom('leads').select('personId').where('listId', '=', listId),
    );
  if (hasProfile !== undefined) query = query.where('profiles.personId', hasProfile ? 'is not' : 'is', null);
  return readPage(query, page);
}
