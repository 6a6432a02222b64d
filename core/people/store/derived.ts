import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Profile } from '../person.js';
import { nameSpellingsOf } from '../search/name-spellings.js';
import { combine, type PersonSummary } from './people.js';
import { mainPositionIndexOf } from './profiles.js';

const BATCH = 5000;

/** A column whose value TypeScript derives from the rest of its row. */
interface Derived<Row> {
  table: string;
  column: string;
  type: 'text' | 'smallint';
  /** What `derive` needs, and which rows have a value. */
  inputs: RawBuilder<unknown>;
  only: RawBuilder<unknown>;
  derive(row: Row): string | number | null;
}

async function recompute<Row>(db: Db, derived: Derived<Row>): Promise<void> {
  const table = sql.table(derived.table);
  const column = sql.ref(derived.column);
  // The cursor does not see the updates, and the lock keeps every other transaction from moving a row that it has read.
  await sql`lock table ${table} in share row exclusive mode`.execute(db);
  await sql`
    declare outdated no scroll cursor for
    select ctid::text as place, ${column} as stored, ${derived.inputs} from ${table} where ${derived.only}`.execute(
    db,
  );
  for (;;) {
    const { rows } = await sql<Row & { place: string; stored: unknown }>`
      fetch ${sql.lit(BATCH)} from outdated`.execute(db);
    if (rows.length === 0) break;
    const changed = rows.flatMap((row) => {
      const value = derived.derive(row);
      return value === row.stored ? [] : [{ place: row.place, value }];
    });
    const places = changed.map(({ place }) => place);
    await sql`
      update ${table} set ${column} = given.value
      from unnest(${places}::tid[], ${changed.map(({ value }) => value)}::${sql.raw(derived.type)}[]) as given(place, value)
      where ctid = any(${places}::tid[]) and ctid = given.place`.execute(db);
  }
  await sql`close outdated`.execute(db);
}

/** Brings the search texts and main jobs of all stored people up to today's rules. Call it in a transaction. */
export async function recomputeDerivedColumns(db: Db): Promise<void> {
  const hasName = sql`coalesce(first_name, last_name) is not null`;
  await recompute<Partial<PersonSummary>>(db, {
    table: 'people',
    column: 'search_text',
    type: 'text',
    inputs: sql`first_name, last_name, headline, location, public_id`,
    only: hasName,
    derive: (person) => combine([person]).searchText,
  });
  await recompute(db, {
    table: 'list_rows',
    column: 'name_spellings',
    type: 'text',
    inputs: sql`first_name, last_name`,
    only: hasName,
    derive: nameSpellingsOf,
  });
  await recompute<Pick<Profile, 'positions' | 'headline'>>(db, {
    table: 'profiles',
    column: 'main_position',
    type: 'smallint',
    inputs: sql`profile->'positions' as positions, profile->>'headline' as headline`,
    only: sql`jsonb_array_length(jsonb_path_query_array(profile, '$.positions[*] ? (@.current == true)')) > 1`,
    derive: mainPositionIndexOf,
  });
}
