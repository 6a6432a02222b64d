import { sql } from 'kysely';
import type { Degree, PersonCard, Profile } from '../domain/person.js';
import type { Account } from './accounts.js';
import type { Db } from './database.js';
import { type Person, savePeople, savePerson } from './people.js';
import type { Tx } from './store.js';

export interface StoredProfile {
  profile: Profile;
  /** Null until it has been read. */
  alsoViewed: PersonCard[] | null;
  readAt: Date;
}

export function findProfile(db: Db, personId: string): Promise<StoredProfile | undefined> {
  return db
    .selectFrom('profiles')
    .select(['profile', 'alsoViewed', 'readAt'])
    .where('personId', '=', personId)
    .executeTakeFirst();
}

export async function findProfiles(db: Db, personIds: readonly string[]): Promise<Map<string, Profile>> {
  const rows = await db
    .selectFrom('profiles')
    .select(['personId', 'profile'])
    .where(sql<boolean>`person_id = any(${personIds})`)
    .execute();
  return new Map(rows.map(({ personId, profile }) => [personId, profile]));
}

export async function findRawProfile(db: Db, personId: string): Promise<unknown> {
  const row = await db
    .selectFrom('profiles')
    .select('raw')
    .where('personId', '=', personId)
    .executeTakeFirst();
  return row?.raw ?? null;
}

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

/** Degrees are left out, because they hold only for the account that saw them. */
export async function saveAlsoViewed(tx: Tx, personId: string, cards: readonly PersonCard[]): Promise<void> {
  const alsoViewed = JSON.stringify(cards.map((card) => ({ ...card, degree: null })));
  await tx.db.updateTable('profiles').set({ alsoViewed }).where('personId', '=', personId).execute();
}

/** Takes degrees by person id. An unknown one does not replace one that is known. */
export async function saveDegrees(
  tx: Tx,
  account: Pick<Account, 'id'>,
  degrees: ReadonlyMap<string, Degree>,
): Promise<void> {
  if (degrees.size === 0) return;
  await tx.db
    .insertInto('relationships')
    .values([...degrees].map(([personId, degree]) => ({ accountId: account.id, personId, degree })))
    .onConflict((conflict) =>
      conflict
        .columns(['personId', 'accountId'])
        .doUpdateSet({ degree: sql`coalesce(excluded.degree, relationships.degree)` }),
    )
    .execute();
}

/** Undefined if this account has never learnt anything of how it stands to the person. */
export function findRelationship(
  db: Db,
  accountId: string,
  personId: string,
): Promise<{ degree: Degree } | undefined> {
  return db
    .selectFrom('relationships')
    .select('degree')
    .where('accountId', '=', accountId)
    .where('personId', '=', personId)
    .executeTakeFirst();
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
