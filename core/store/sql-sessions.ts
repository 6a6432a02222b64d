import { setTimeout as delay } from 'node:timers/promises';
import { sql } from 'kysely';
import { AndanteError } from '../errors.js';
import { MINUTE } from '../time.js';
import { type Db, isNotPermitted } from './database.js';

// A SQL user's role has time-outs, but any role can switch its own off. So Andante ends the sessions that are in its way.

/** SQL users are recognised by their names, because a migration may have locked the table that lists them. */
export const SQL_ROLE_PREFIX = 'andante_sql_';

/** Well within the second after which Postgres would settle a deadlock, possibly against the migration. */
const LOOK_EVERY_MS = 200;
const LONGEST_TRANSACTION_MS = 10 * MINUTE;

/** Runs `work` on `transaction`, and meanwhile uses `pool` to end the session of each SQL user whose locks it waits for. */
export async function aheadOfSqlUsers<T>(transaction: Db, pool: Db, work: () => Promise<T>): Promise<T> {
  const { rows } = await sql<{ pid: number }>`select pg_backend_pid() as pid`.execute(transaction);
  const pid = rows[0]?.pid;
  const finished = new AbortController();
  let refusal: AndanteError | undefined;

  async function endBlockers(): Promise<void> {
    try {
      await sql`
        select pg_terminate_backend(pid) from pg_stat_activity
        where pid = any(pg_blocking_pids(${pid})) and starts_with(usename, ${SQL_ROLE_PREFIX})`.execute(pool);
    } catch (error) {
      if (!isNotPermitted(error)) throw error;
      refusal = new AndanteError(
        'unavailable',
        "A SQL user's session blocks the migration, and Andante's database user may not end it.",
        `Close the sessions of the roles named ${SQL_ROLE_PREFIX}…, or grant those roles to Andante's user. Then migrate again.`,
      );
      await sql`select pg_cancel_backend(${pid})`.execute(pool);
    }
  }

  async function watch(): Promise<void> {
    // A look that fails, for example for want of a free connection, is made up for by the next.
    while (await delay(LOOK_EVERY_MS, true, { signal: finished.signal }).catch(() => false))
      await endBlockers().catch(() => {});
  }

  void watch();
  try {
    return await work();
  } catch (error) {
    throw refusal ?? error;
  } finally {
    finished.abort();
  }
}

/** An open transaction keeps Postgres from removing dead rows, which slows everything down in time. */
export async function endLongSqlTransactions(db: Db, longestMs = LONGEST_TRANSACTION_MS): Promise<void> {
  await sql`
    select pg_terminate_backend(pid) from pg_stat_activity
    where usename in (select role from sql_users) and xact_start < now() - ${longestMs} * interval '1 millisecond'`.execute(
    db,
  );
}
