import { sql } from 'kysely';
import type { Db } from './database.js';

/**
 * Fails as any write would if the disk of Postgres is full. No SQL tells how much space is free, and a small write may
 * fit into a page that already exists. So this makes Postgres spill a few hundred kilobytes to a temporary file.
 */
export async function writeTemporaryFile(db: Db): Promise<void> {
  await db.transaction().execute(async (transaction) => {
    await sql`set local work_mem = '64kB'`.execute(transaction);
    await sql`select count(*) from generate_series(1, 20000)`.execute(transaction);
  });
}
