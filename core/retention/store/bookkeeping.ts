import { type RawBuilder, sql } from 'kysely';
import type { JobKind } from '../../jobs/job.js';
import type { Db } from '../../store/database.js';

const ROWS_AT_ONCE = 2000;

/** A little at a time, and around rows that are in use, so that a first purge of years holds nothing up. */
async function deleteAll(db: Db, name: string, condition: RawBuilder<unknown>): Promise<void> {
  const table = sql.table(name);
  const some = sql`delete from ${table} where ctid = any(array(
    select ctid from ${table} where ${condition} limit ${ROWS_AT_ONCE} for update skip locked))`;
  while (Number((await some.execute(db)).numAffectedRows) === ROWS_AT_ONCE);
}

/** An event takes its deliveries with it, so it stays while one of them is pending, is held or was replayed lately. */
export function deleteOldEvents(db: Db, tenantId: string, before: Date): Promise<void> {
  return deleteAll(
    db,
    'events',
    sql`tenant_id = ${tenantId} and created_at < ${before} and not exists (
      select from deliveries where event_id = events.id and (status in ('pending', 'held') or deliveries.created_at >= ${before}))`,
  );
}

/** A job stays as long as its events do, since an erasure finds them through it. */
export function deleteEndedJobs(db: Db, tenantId: string, kinds: JobKind[], before: Date): Promise<void> {
  return deleteAll(
    db,
    'jobs',
    sql`tenant_id = ${tenantId} and kind = any(${kinds}) and status not in ('running', 'paused') and status_changed_at < ${before}
      and not exists (select from events where tenant_id = ${tenantId} and created_at < ${before} and data->>'jobId' = jobs.id::text)`,
  );
}

export function deleteRevokedKeys(db: Db, tenantId: string, before: Date): Promise<void> {
  return deleteAll(db, 'apiKeys', sql`tenant_id = ${tenantId} and revoked_at < ${before}`);
}

export function deleteOldChanges(db: Db, tenantId: string, before: Date): Promise<void> {
  return deleteAll(db, 'changes', sql`tenant_id = ${tenantId} and created_at < ${before}`);
}

/** A key's life counts from the end of the work that it began. Until then, a repeat without it would send twice. */
export function deleteSpentIdempotencyKeys(db: Db, before: Date): Promise<void> {
  return deleteAll(
    db,
    'idempotencyKeys',
    sql`created_at < ${before}
      and not exists (select from jobs where id = resource_id and (status in ('running', 'paused') or status_changed_at >= ${before}))
      and not exists (select from actions where id = resource_id and (ended_at is null or ended_at >= ${before}))`,
  );
}
