import { sql } from 'kysely';
import type { Db } from './database.js';
import type { Tx } from './store.js';

/**
 * Locks a name until the transaction ends, for something that has no row of its own to lock. Postgres's advisory locks would
 * do the same, but any role can take those, so a tenant's read-only SQL user could stall the work.
 */
export async function takeLock(tx: Tx, ...name: string[]): Promise<void> {
  // A conflict locks the existing row, even though the condition keeps it from being written again.
  await sql`
    insert into locks (key) values (hashtextextended(${name.join(' ')}, 0))
    on conflict (key) do update set key = excluded.key where false`.execute(tx.db);
}

export async function deleteFreeLocks(db: Db): Promise<void> {
  await sql`delete from locks where key in (select key from locks for update skip locked)`.execute(db);
}
