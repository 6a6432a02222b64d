// A deletion can hold its locks for many seconds, and a pause must not wait that long. So a pause that is blocked cancels the
// tenant's deletions, which roll back and begin again.
import { type RawBuilder, sql } from 'kysely';
import pg from 'pg';
import type { Db } from './database.js';

/** After this many cancellations a transaction keeps its locks, so that a stream of pauses cannot starve it. */
const MOST_CANCELLATIONS = 10;
const QUERY_CANCELED = '57014';

/** The `application_name` of a transaction that gives way. Every role can see it, so it has only a hash of the tenant's id. */
const markOf = (tenantId: string): RawBuilder<string> => sql`'andante deletion ' || md5(${tenantId})`;

/** Whether one transaction may be cancelled, through all its attempts. */
export class Preemption {
  #isAllowed = false;
  #cancellations = 0;

  /** Marks the present attempt, until it ends. */
  async allow(db: Db, tenantId: string): Promise<void> {
    if (this.#isAllowed || this.#cancellations >= MOST_CANCELLATIONS) return;
    this.#isAllowed = true;
    await sql`select set_config('application_name', ${markOf(tenantId)}, true)`.execute(db);
  }

  /** Takes the error that ended an attempt, and says whether the attempt gave way. */
  endAttempt(error: unknown): boolean {
    const gaveWay = this.#isAllowed && error instanceof pg.DatabaseError && error.code === QUERY_CANCELED;
    this.#isAllowed = false;
    if (gaveWay) this.#cancellations++;
    return gaveWay;
  }
}

/** Cancels the tenant's transactions that give way. It misses one that is between two statements, so call it before each attempt. */
export async function preempt(db: Db, tenantId: string): Promise<void> {
  // A role may only cancel the statements of its own sessions.
  await sql`
    select pg_cancel_backend(pid) from pg_stat_activity
    where application_name = ${markOf(tenantId)} and datname = current_database() and usename = current_user`.execute(
    db,
  );
}
