import { type RawBuilder, sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { mainPosition } from '../../wording/main-position.js';
import { searchTextOfCareer } from '../match/career.js';
import type { Degree, PersonCard, Profile } from '../person.js';

export interface StoredProfile {
  profile: Profile;
  /** Null until it has been read. */
  alsoViewed: PersonCard[] | null;
  readAt: Date;
}

export async function findProfile(db: Db, personId: string): Promise<StoredProfile | undefined> {
  const { rows } =
    await sql<StoredProfile>`select profile, also_viewed, read_at from profiles where person_id = ${personId}`.execute(
      db,
    );
  return rows[0];
}

/** Takes degrees by person id. An unknown one does not replace one that is known. */
function upsertOfDegrees(
  account: Pick<Account, 'id'>,
  degrees: ReadonlyMap<string, Degree>,
): RawBuilder<unknown> {
  return sql`
    insert into relationships (account_id, person_id, degree)
    select ${account.id}, * from unnest(${[...degrees.keys()]}::uuid[], ${[...degrees.values()]}::smallint[])
    on conflict (person_id, account_id) do update set degree = excluded.degree
    where excluded.degree is not null and excluded.degree is distinct from relationships.degree`;
}

/** The reporting views cannot run the rule for the main job, so its result is stored wherever it is not the first current job. */
export function mainPositionIndexOf(profile: Pick<Profile, 'positions' | 'headline'>): number | null {
  const main = mainPosition(profile);
  const first = profile.positions.find(({ current }) => current);
  return main && main !== first ? profile.positions.indexOf(main) : null;
}

/** Stores a profile with the degrees that its page showed to the account. Every crawl step does so, so it is one statement. */
export async function putProfile(
  tx: Tx,
  personId: string,
  { profile, raw }: { profile: Profile; raw: unknown },
  alsoViewed: readonly PersonCard[] | null,
  { account, degrees }: { account: Pick<Account, 'id'>; degrees: ReadonlyMap<string, Degree> },
): Promise<void> {
  await sql`
    with degrees as (${upsertOfDegrees(account, degrees)})
    insert into profiles (person_id, profile, raw, also_viewed, read_at, search_text, main_position)
    values (${personId}, ${JSON.stringify(profile)}, ${JSON.stringify(raw)}, ${alsoViewed && sidebarJson(alsoViewed)}, ${tx.now}, ${searchTextOfCareer(profile)}, ${mainPositionIndexOf(profile)})
    on conflict (person_id) do update
    set (profile, raw, also_viewed, read_at, search_text, main_position)
      = (excluded.profile, excluded.raw, excluded.also_viewed, excluded.read_at, excluded.search_text, excluded.main_position)`.execute(
    tx.db,
  );
}

export async function findProfiles(
  db: Db,
  personIds: readonly string[],
  readSince = new Date(0),
): Promise<Map<string, Profile>> {
  const rows = await db
    .selectFrom('profiles')
    .select(['personId', 'profile'])
    .where(sql<boolean>`person_id = any(${personIds})`)
    .where('readAt', '>=', readSince)
    .execute();
  return new Map(rows.map(({ personId, profile }) => [personId, profile]));
}

/** Gives each row its person's stored profile, or nulls. */
export async function withProfiles<Row extends { personId: string }>(
  db: Db,
  rows: readonly Row[],
): Promise<(Row & { profile: Profile | null; profileReadAt: Date | null })[]> {
  const found = await db
    .selectFrom('profiles')
    .select(['personId', 'profile', 'readAt as profileReadAt'])
    .where(sql<boolean>`person_id = any(${rows.map(({ personId }) => personId)})`)
    .execute();
  const byPerson = new Map(found.map((stored) => [stored.personId, stored]));
  return rows.map((row) => ({ ...row, profile: null, profileReadAt: null, ...byPerson.get(row.personId) }));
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
const sidebarJson = (cards: readonly PersonCard[]): string =>
  JSON.stringify(cards.map((card) => ({ ...card, degree: null })));

export async function saveAlsoViewed(tx: Tx, personId: string, cards: readonly PersonCard[]): Promise<void> {
  await tx.db
    .updateTable('profiles')
    .set({ alsoViewed: sidebarJson(cards) })
    .where('personId', '=', personId)
    .execute();
}

export async function saveDegrees(
  tx: Tx,
  account: Pick<Account, 'id'>,
  degrees: ReadonlyMap<string, Degree>,
): Promise<void> {
  if (degrees.size > 0) await upsertOfDegrees(account, degrees).execute(tx.db);
}

/** Undefined if this account has never learned its relationship to the person. */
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
