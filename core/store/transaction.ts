import type pg from 'pg';
import { type Connection, type Db, databaseOver } from './database.js';
import { PendingUpdates } from './pending-updates.js';

/** A frozen process must not keep an account's row locked. Set here, since PgBouncer refuses it at connection time. */
const IDLE_TIMEOUT = "set local idle_in_transaction_session_timeout = '30s'";

/**
 * Runs `work` in a transaction, and writes the rows that it has changed in memory before each of its statements. It fails
 * if it waits longer than `lockWaitMs` for a lock. With 0 it waits for ever. It releases the connection.
 */
export async function inTransaction<T>(
  connection: Connection,
  work: (db: Db, updates: PendingUpdates) => Promise<T>,
  lockWaitMs = 0,
): Promise<T> {
  const updates = new PendingUpdates();
  let isOver = false;
  let isBroken = false;
  let last: Promise<unknown> = Promise.resolve();

  function query(text: string, values: readonly unknown[] = []): Promise<pg.QueryResult> {
    if (isOver) throw new Error('The transaction is over.');
    const write = updates.take()?.compile(db);
    // One at a time and in order. After a failure the rest fail too, so no commit can follow a lost write.
    const result = last.then(async () => {
      if (write) await connection.query(write.sql, [...write.parameters]);
      return connection.query(text, [...values]);
    });
    last = result;
    return result;
  }

  const held = { query, release(): void {} };
  const db = databaseOver({ connect: async () => held });
  try {
    await query(`begin; ${IDLE_TIMEOUT}; set local lock_timeout = ${lockWaitMs}`);
    const result = await work(db, updates);
    await query('commit');
    return result;
  } catch (error) {
    await last.catch(() => {});
    await connection.query('rollback', []).catch(() => {
      isBroken = true;
    });
    throw error;
  } finally {
    isOver = true;
    connection.release(isBroken);
  }
}
