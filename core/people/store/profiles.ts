import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Degree, PersonCard, Profile } from '../person.js';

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
