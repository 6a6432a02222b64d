import { randomUUID } from 'node:crypto';
import { Migrator } from 'kysely';
import { expect } from 'vitest';
import { Secret } from '../../core/secret.js';
import { connectDatabase } from '../../core/store/database.js';
import { MIGRATIONS } from '../../migrations/index.js';
import { createDatabase, query } from './database.js';

const BLANKS = {
  uuid: randomUUID,
  text: randomUUID,
  jsonb: () => ({}),
  boolean: () => false,
  integer: () => 0,
};

/** Fills in the required columns that do not matter here. As a replica, Postgres checks no foreign key. */
export async function insertRow(url, table, given) {
  const required = await query(
    url,
    `select column_name as name, data_type as type from information_schema.columns
      where table_name = $1 and is_nullable = 'NO' and column_default is null and is_identity = 'NO'`,
    [table],
  );
  const blanks = required.map(({ name, type }) => [name, BLANKS[type]?.() ?? new Date()]);
  const row = { ...Object.fromEntries(blanks), ...given };
  const columns = Object.keys(row).join();
  await query(
    `${url}?options=-c session_replication_role=replica`,
    `insert into ${table} (${columns}) select ${columns} from json_populate_record(null::${table}, $1)`,
    [JSON.stringify(row)],
  );
  return async () => (await query(url, `select * from ${table} where id = $1`, [row.id]))[0];
}

/** A database as it is just before the migration with this name, which `migrate` then runs. `migrateAll` runs the later ones too. */
export async function databaseBefore(migration) {
  const url = await createDatabase();
  const names = Object.keys(MIGRATIONS);
  const own = names.findIndex((name) => name.endsWith(`-${migration}`));
  async function migrateTo(name) {
    const db = connectDatabase(new Secret(url));
    const provider = { getMigrations: async () => MIGRATIONS };
    const { error } = await new Migrator({ db: db.withoutPlugins(), provider }).migrateTo(name);
    await db.destroy();
    expect(error).toBeUndefined();
  }

  await migrateTo(names[own - 1]);
  return {
    url,
    insert: (table, given) => insertRow(url, table, given),
    migrate: () => migrateTo(names[own]),
    migrateAll: () => migrateTo(names.at(-1)),
  };
}
