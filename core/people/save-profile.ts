import type { Account } from '../accounts/store/accounts.js';
import type { Tx } from '../store/store.js';
import { savePeople, savePerson } from './identity.js';
import type { PersonCard, Profile } from './person.js';
import type { Person } from './store/people.js';
import { findProfile, saveDegrees } from './store/profiles.js';

/** A section that LinkedIn left out this time does not erase the one that it gave before. */
function keepKnownSections(fresh: Profile, stored: Profile | undefined): Profile {
  if (!stored) return fresh;
  const size = (section: unknown): number =>
    Array.isArray(section) ? section.length : Number(section !== null);
  const kept = fresh.incomplete.filter((name) => size(stored[name]) > size(fresh[name]));
  return {
    ...fresh,
    contact: fresh.contact ?? stored.contact,
    followers: fresh.followers ?? stored.followers,
    connections: fresh.connections ?? stored.connections,
    ...Object.fromEntries(kept.map((name) => [name, stored[name]])),
  };
}

export async function saveProfile(
  tx: Tx,
  account: Account,
  read: { profile: Profile; raw: unknown },
  sameAs?: string,
): Promise<Person> {
  const person = await savePerson(tx, account.tenantId, { ...read.profile, sameAs });
  const stored = await findProfile(tx.db, person.id);
  const columns = {
    profile: JSON.stringify(keepKnownSections(read.profile, stored?.profile)),
    raw: JSON.stringify(read.raw),
    alsoViewed: null,
    readAt: tx.now,
  };
  await tx.db
    .insertInto('profiles')
    .values({ ...columns, personId: person.id })
    .onConflict((conflict) => conflict.column('personId').doUpdateSet(columns))
    .execute();
  await saveDegrees(tx, account, new Map([[person.id, read.profile.degree]]));
  return person;
}

/** Stores people as a list showed them, with the degree wherever it showed one. */
export async function saveCards<Card extends PersonCard>(
  tx: Tx,
  account: Account,
  cards: readonly Card[],
): Promise<{ seen: Card; person: Person }[]> {
  const saved = await savePeople(tx, account.tenantId, cards);
  const known = saved.filter(({ seen }) => seen.degree !== null);
  await saveDegrees(tx, account, new Map(known.map(({ seen, person }) => [person.id, seen.degree])));
  return saved;
}
