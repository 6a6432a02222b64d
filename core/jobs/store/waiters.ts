import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { WaitReason } from '../wait-reasons.js';
import { isOpen } from './jobs.js';

/** A job that a change concerns, with the wait that it has stored. */
export interface Waiter {
  workflowId: string;
  reason: WaitReason | null;
}

/** Finds the running and paused jobs that meet a condition on `jobs`. */
export function findWaiters(db: Db, condition: RawBuilder<SqlBool>): Promise<Waiter[]> {
  return db
    .selectFrom('jobs')
    .select(['workflowId', sql<WaitReason | null>`waiting->>'reason'`.as('reason')])
    .where(isOpen)
    .where(condition)
    .execute();
}

/** It reads nothing, since the job may have ended or been deleted in this transaction, and its workflow must still hear of that. */
export async function namedJobs(
  _tx: Tx,
  changes: readonly { job: { workflowId: string } }[],
): Promise<Waiter[]> {
  return changes.map(({ job }) => ({ workflowId: job.workflowId, reason: null }));
}

export function findJobsById({ db }: Tx, changes: readonly { jobId: string }[]): Promise<Waiter[]> {
  return findWaiters(db, sql`id = any(${changes.map(({ jobId }) => jobId)})`);
}

export function findJobsOfAccounts({ db }: Tx, changes: readonly { accountId: string }[]): Promise<Waiter[]> {
  return findWaiters(
    db,
    sql`status = 'running' and account_id = any(${changes.map(({ accountId }) => accountId)})`,
  );
}

/** A member's budgets are shared by its accounts in all tenants. */
export function findJobsOfMembers({ db }: Tx, changes: readonly { memberKey: string }[]): Promise<Waiter[]> {
  const memberKeys = changes.map(({ memberKey }) => memberKey);
  return findWaiters(
    db,
    sql`status = 'running' and account_id in (select id from accounts where member_key = any(${memberKeys}))`,
  );
}

export function findJobsOfTenants({ db }: Tx, changes: readonly { tenantId: string }[]): Promise<Waiter[]> {
  return findWaiters(db, sql`tenant_id = any(${changes.map(({ tenantId }) => tenantId)})`);
}

export function findInboxJobs({ db }: Tx, changes: readonly { accountId: string }[]): Promise<Waiter[]> {
  return findWaiters(
    db,
    sql`kind = 'inbox' and account_id = any(${changes.map(({ accountId }) => accountId)})`,
  );
}
