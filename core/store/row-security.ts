import { sql } from 'kysely';
import { AndanteError } from '../errors.js';
import type { Db } from './database.js';

// Every table has row security and no policy, so only its owner can read or change its rows. That holds on a host such as
// Supabase too, which grants each new table to roles that it serves over HTTP.

/** Secures the tables that this transaction has created or changed. The schema's other tables may be another application's. */
export async function secureNewTables(transaction: Db): Promise<void> {
  const { rows } = await sql<{ name: string }>`
    select relname as name from pg_class
    where xmin = pg_current_xact_id()::xid and relkind = 'r' and relpersistence <> 't' and not relrowsecurity`.execute(
    transaction,
  );
  // Postgres alters no table whose deferred triggers have yet to run.
  await sql`set constraints all immediate`.execute(transaction);
  for (const { name } of rows)
    await sql`alter table ${sql.id(name)} enable row level security`.execute(transaction);
}

/** To any other role the tables would look empty. */
export async function refusalIfNotOwner(db: Db): Promise<AndanteError | undefined> {
  const { rows } = await sql<{ owner: string; role: string }>`
    select relowner::regrole::text as owner, quote_ident(current_user) as role from pg_class
    where oid = to_regclass('kysely_migration') and row_security_active(oid)`.execute(db);
  const [found] = rows;
  return (
    found &&
    new AndanteError(
      'unavailable',
      `Andante's tables belong to the role ${found.owner}, and row security hides their rows from ${found.role}.`,
      `Use their owner in DATABASE_URL, or have an administrator run: alter role ${found.role} bypassrls;`,
    )
  );
}
