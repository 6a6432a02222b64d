import type { Tx } from '../store/store.js';
import { IDS, idsOf } from './person.js';
import { ErasedPersonSeen } from './store/erased.js';
import { mergePeople } from './store/merge.js';
import type { Person, Sighting } from './store/people.js';
import { combine, findByIds, findKnown, insertPeople, isHearsay, PERSON_COLUMNS } from './store/people.js';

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
  if (doubles.length > 0) {
    // What was said of one row, such as a no, a ban or a removal from a list, now holds for the other too.
    await tx.hooks.peopleMerged(tx, kept.id);
    tx.announce({ type: 'people', personIds: [kept.id] });
  }
  const sources = [
    sighting,
    ...same.toSorted((one, other) => Number(one.isHearsay) - Number(other.isHearsay)),
  ];
  const facts = { ...combine(sources), isHearsay: isHearsay(sources) };
  if (facts.isHearsay !== kept.isHearsay || PERSON_COLUMNS.some((name) => facts[name] !== kept[name])) {
    await tx.db.updateTable('people').set(facts).where('id', '=', kept.id).execute();
  }
  return { ...kept, ...facts };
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
  if (given.length === 0) return [];
  const { sightings, known } = await findKnown(tx.db, tenantId, given);
  for (const seen of given)
    if (!sightings.includes(seen) && (seen.sameAs || idsOf(seen).length > 1))
      tx.beforeCommit(() => tx.hooks.erasedPersonSeen(tx, tenantId, seen));
  const fresh = await insertStrangers(tx, tenantId, sightings, known);
  const saved: { seen: Seen; person: Person }[] = [];
  // Rows that this call has changed are looked up again.
  const changed = new Set<string>();
  for (const seen of sightings) {
    const inserted = fresh.get(seen);
    if (inserted) {
      saved.push({ seen, person: inserted });
      continue;
    }
    const before = known.filter((person) => sharesId(person, seen));
    const matches: Person[] =
      before.length > 0 &&
      !idsOf(seen).some((id) => changed.has(id)) &&
      !before.some(({ id }) => changed.has(id))
        ? before
        : await findByIds(tx.db, tenantId, [seen]);
    const person = (await absorb(tx, matches, seen)) ?? (await insertPeople(tx, tenantId, [seen]))[0];
    if (!person) throw new Error('A sighting was not saved.');
    if (matches.length !== 1 || PERSON_COLUMNS.some((name) => matches[0]?.[name] !== person[name]))
      for (const row of [person, ...matches]) for (const id of [row.id, ...idsOf(row)]) changed.add(id);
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
  if (!saved) throw new ErasedPersonSeen(tenantId, sighting);
  return saved.person;
}
