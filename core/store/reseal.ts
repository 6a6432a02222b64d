import { sql } from 'kysely';
import type { Secret } from '../secret.js';
import { createCipher } from './cipher.js';
import { connectDatabase } from './database.js';
import { assertMigrated } from './migrate.js';
import { openColumn, SEALED_COLUMNS, sealColumn } from './sealed-columns.js';

/** Encrypts every secret again under the first key, beside running processes, and counts those changed. */
export async function resealSecrets(config: {
  DATABASE_URL: Secret;
  ANDANTE_ENCRYPTION_KEY: Secret<string[]>;
}): Promise<number> {
  const cipher = createCipher(config.ANDANTE_ENCRYPTION_KEY);
  const db = connectDatabase(config.DATABASE_URL);
  let resealed = 0;
  try {
    await assertMigrated(db);
    for (const name of SEALED_COLUMNS) {
      const [tableName = '', columnName = ''] = name.split('.');
      const [table, column] = [sql.table(tableName), sql.ref(columnName)];
      const { rows } = await sql<{ id: string; sealed: string }>`
        select id, ${column} as sealed from ${table} where ${column} is not null`.execute(db);
      for (const { id, sealed } of rows.filter((row) => !cipher.isCurrent(row.sealed))) {
        const fresh = sealColumn(cipher, name, id, openColumn(cipher, name, id, sealed));
        // A value that a worker has just replaced is left alone.
        await sql`update ${table} set ${column} = ${fresh} where id = ${id} and ${column} = ${sealed}`.execute(
          db,
        );
        resealed++;
      }
    }
    return resealed;
  } finally {
    await db.destroy();
  }
}
