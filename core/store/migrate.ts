import { Migrator } from 'kysely';
import { MIGRATIONS } from '../../migrations/index.js';
import { AndanteError } from '../errors.js';
import type { Secret } from '../secret.js';
import { connectDatabase, type Db } from './database.js';

function migratorFor(db: Db): Migrator {
  return new Migrator({ db: db.withoutPlugins(), provider: { getMigrations: async () => MIGRATIONS } });
}

/** Brings the database up to date and names the migrations applied. Safe in two processes at once. */
export async function migrate(databaseUrl: Secret): Promise<string[]> {
  const db = connectDatabase(databaseUrl);
  try {
    const { error, results = [] } = await migratorFor(db).migrateToLatest();
    if (error) throw error;
    return results.map((result) => result.migrationName);
  } finally {
    await db.destroy();
  }
}

export async function assertMigrated(db: Db): Promise<void> {
  const missing = (await migratorFor(db).getMigrations()).filter((migration) => !migration.executedAt);
  if (missing.length > 0) {
    const names = missing.map((migration) => migration.name).join(', ');
    throw new AndanteError(
      'unavailable',
      `The database lacks the migrations ${names}.`,
      'Run `andante migrate`.',
    );
  }
}
