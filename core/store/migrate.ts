import { Migrator, sql } from 'kysely';
import { MIGRATIONS } from '../../migrations/index.js';
import { AndanteError } from '../errors.js';
import type { Secret } from '../secret.js';
import { explainConnectionFault } from './connection-faults.js';
import { type Db, databaseOn, openPool } from './database.js';
import { refusalIfNotOwner, secureNewTables } from './row-security.js';
import { aheadOfSqlUsers } from './sql-sessions.js';
import { inTransaction } from './transaction.js';

/** The same as Kysely's, so that it holds against earlier releases too. */
const MIGRATION_LOCK = '3853314791062309107';

function migratorFor(db: Db, only?: string[]): Migrator {
  const migrations = Object.entries(MIGRATIONS).filter(([name]) => only?.includes(name) ?? true);
  return new Migrator({
    db: db.withoutPlugins(),
    provider: { getMigrations: async () => Object.fromEntries(migrations) },
    disableTransactions: true,
  });
}

type AfterMigrations = (db: Db) => Promise<void>;

async function applyMigrations(db: Db, only?: string[], afterwards?: AfterMigrations): Promise<string[]> {
  await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(db);
  await assertUsable(db);
  const { error, results = [] } = await migratorFor(db, only).migrateToLatest();
  if (error) throw error;
  await secureNewTables(db);
  if (results.length > 0) await afterwards?.(db);
  return results.map((result) => result.migrationName);
}

/** Brings the database up to date, in one transaction, and names the migrations applied. Safe in two processes at once. */
export async function migrate(
  databaseUrl: Secret,
  only?: string[],
  afterwards?: AfterMigrations,
): Promise<string[]> {
  const pool = openPool(databaseUrl);
  try {
    return await inTransaction(await pool.connect(), (db) =>
      aheadOfSqlUsers(db, databaseOn(pool), () => applyMigrations(db, only, afterwards)),
    );
  } catch (error) {
    return explainConnectionFault(error);
  } finally {
    await pool.end();
  }
}

export function knowsMigrations(names: string[]): boolean {
  return names.every((name) => Object.hasOwn(MIGRATIONS, name));
}

/** Older code could damage rows whose shape it does not know, so it must not work on them. */
export async function refusalIfNewer(db: Db): Promise<AndanteError | undefined> {
  const { rows: tables } = await sql`select where to_regclass('kysely_migration') is not null`.execute(db);
  if (tables.length === 0) return undefined;
  const { rows } = await sql<{ name: string }>`select name from kysely_migration order by name`.execute(db);
  const unknown = rows.map(({ name }) => name).filter((name) => !knowsMigrations([name]));
  if (unknown.length === 0) return undefined;
  return new AndanteError(
    'unavailable',
    `A newer release of Andante has migrated this database (${unknown.join(', ')}).`,
    'Run that release, or restore a backup from before the upgrade.',
  );
}

async function assertUsable(db: Db): Promise<void> {
  const refusal = (await refusalIfNotOwner(db)) ?? (await refusalIfNewer(db));
  if (refusal) throw refusal;
}

export async function assertMigrated(db: Db): Promise<void> {
  await assertUsable(db).catch(explainConnectionFault);
  const known = await migratorFor(db).getMigrations().catch(explainConnectionFault);
  const missing = known.filter((migration) => !migration.executedAt);
  if (missing.length > 0) {
    const names = missing.map((migration) => migration.name).join(', ');
    throw new AndanteError(
      'unavailable',
      `These migrations have not been applied to the database: ${names}.`,
      'Run `andante migrate`.',
    );
  }
}
