import { type RawBuilder, type Selectable, type SqlBool, sql } from 'kysely';
import type { Job } from '../../jobs/store/jobs.js';
import { describeWait, reasonsOfClass, WAIT_REASONS } from '../../jobs/wait-reasons.js';
import type { Waiting } from '../../jobs/waiting.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { QueueEntry } from '../entry.js';

// The lock of an account guards its entries.

const LETS_OTHERS_PASS = WAIT_REASONS.filter((reason) => describeWait(reason).letsOthersPass);

/** For a job with the alias `ahead`. A reply keeps its order through the few minutes of its retries, but other jobs are retried for hours. */
export const KEEPS_OTHERS_BEHIND = sql<SqlBool>`
  ahead.status = 'running'
  and coalesce(ahead.waiting->>'reason', '') not in (${sql.join(LETS_OTHERS_PASS.map((reason) => sql.lit(reason)))})
  and (ahead.kind = 'action' or ahead.failures = 0)`;

const IS_BEHIND = sql<SqlBool>`exists (select from jobs ahead where ahead.id = follows_job_id and ${KEEPS_OTHERS_BEHIND})`;
const IS_BRIEF = sql<SqlBool>`waiting->>'reason' in (${sql.join(reasonsOfClass('turn').map((reason) => sql.lit(reason)))})`;
const IS_PARKED = sql<SqlBool>`coalesce(waiting->>'reason' = 'queue' and waiting->>'until' is null, false)`;

/** A job no longer counts once it or its campaign is paused or has ended, or its workflow is failing, even if its row is still there. */
const LIVE_ENTRIES = sql`(
  select entries.*, workflow_id, kind, seq, waiting, last_turn_at, turn_until,
    coalesce(campaign_id, jobs.id) as owner_id,
    coalesce(due_since, last_turn_at, created_at) as due_at,
    ${IS_BEHIND} as is_behind
  from queue_entries entries join jobs on jobs.id = job_id
  where status = 'running' and waiting->>'reason' is distinct from 'workflow_failing'
    and not exists (select from jobs campaigns where campaigns.id = jobs.campaign_id and campaigns.status <> 'running')
) live`;

interface EntryRow
  extends Omit<QueueEntry, 'dueSince' | 'lastTurnAt' | 'lineServedAt' | 'told' | 'isCalled'> {
  dueAt: Date;
  lastTurnAt: Date | null;
  lineServedAt: Date | null;
  waiting: Waiting | null;
  calledAt: Date | null;
}

async function readEntriesFrom(db: Db, source: RawBuilder<unknown>): Promise<QueueEntry[]> {
  const { rows } = await sql<EntryRow>`
    select job_id, workflow_id, kind, owner_id, line, class, turn, follows_job_id, is_behind, due_at, seq, last_turn_at,
      line_served_at, waiting, called_at,
      exists (select from ledger where ledger.account_id = found.account_id and key = turn->>'key') as may_be_paid
    from (${source}) found`.execute(db);
  return rows.map(({ dueAt, lastTurnAt, lineServedAt, waiting, calledAt, ...entry }) => ({
    ...entry,
    dueSince: dueAt.getTime(),
    lastTurnAt: lastTurnAt?.getTime() ?? 0,
    lineServedAt: lineServedAt?.getTime() ?? 0,
    told: waiting && { reason: waiting.reason, until: waiting.until ? Date.parse(waiting.until) : null },
    isCalled: calledAt !== null,
  }));
}

export function readEntries(db: Db, accountId: string): Promise<QueueEntry[]> {
  return readEntriesFrom(db, sql`select * from ${LIVE_ENTRIES} where account_id = ${accountId}`);
}

/** The first entry of each line, leaving out the job that asks. */
export function readHeads(db: Db, accountId: string, askerId: string | null): Promise<QueueEntry[]> {
  return readEntriesFrom(
    db,
    sql`
      select distinct on (line) * from ${LIVE_ENTRIES}
      where account_id = ${accountId} and job_id is distinct from ${askerId}::uuid and not is_behind
      order by line, due_at, seq`,
  );
}

export type StoredEntry = Selectable<Tables['queueEntries']>;

export interface QueueGlance {
  own: StoredEntry | undefined;
  hasOthers: boolean;
  hasClaims: boolean;
}

/** One cheap statement, which is all that a job needs of the queue while it has its account to itself. */
export async function glanceAtQueue(db: Db, accountId: string, jobId: string): Promise<QueueGlance> {
  const { rows } = await sql<StoredEntry & Omit<QueueGlance, 'own'>>`
    select own.*,
      exists (select from queue_entries where account_id = ${accountId} and job_id <> ${jobId}) as has_others,
      exists (select from read_claims where account_id = ${accountId}) as has_claims
    from (select) always left join queue_entries own on job_id = ${jobId}`.execute(db);
  const { hasOthers, hasClaims, ...own } = rows[0] as (typeof rows)[number];
  return { own: own.jobId ? own : undefined, hasOthers, hasClaims };
}

export async function saveEntry(
  tx: Tx,
  accountId: string,
  { jobId, line, class: queueClass, turn, followsJobId }: QueueEntry,
  dueSince: Date | null,
): Promise<void> {
  await sql`
    insert into queue_entries (job_id, account_id, line, class, turn, due_since, follows_job_id, asked_at)
    values (${jobId}, ${accountId}, ${line}, ${queueClass}, ${JSON.stringify(turn)}, ${dueSince}, ${followsJobId}, ${tx.now})
    on conflict (job_id) do update set
      line = excluded.line, class = excluded.class, turn = excluded.turn, due_since = excluded.due_since,
      follows_job_id = excluded.follows_job_id, asked_at = excluded.asked_at, called_at = null,
      line_served_at = case when queue_entries.line = excluded.line then queue_entries.line_served_at end`.execute(
    tx.db,
  );
}

/** Says whether that can change the choice: the job had an entry, or another job follows it. */
export async function deleteEntry(tx: Tx, jobId: string): Promise<boolean> {
  const { rows } = await sql`
    with deleted as (delete from queue_entries where job_id = ${jobId} returning job_id)
    select from deleted
    union all select from queue_entries where follows_job_id = ${jobId}`.execute(tx.db);
  return rows.length > 0;
}

/** Sends a job's line behind the other lines of its class. */
export async function noteLineServed(tx: Tx, { id, accountId }: Job): Promise<void> {
  await sql`
    update queue_entries set line_served_at = ${tx.now}
    where job_id = (
      select job_id from ${LIVE_ENTRIES}
      where account_id = ${accountId} and job_id <> ${id} and line = (select line from queue_entries where job_id = ${id})
      order by due_at, seq limit 1)`.execute(tx.db);
}

export async function markCalled(tx: Tx, jobIds: readonly string[]): Promise<void> {
  await sql`update queue_entries set called_at = ${tx.now} where job_id = any(${jobIds})`.execute(tx.db);
}

/** An entry whose job should have asked again before this time. One that waits with no time is never late. */
const isLate = (before: Date): RawBuilder<SqlBool> => sql`
  (called_at is not null or waiting is null or waiting->>'until' is not null)
  and greatest(coalesce(called_at, (waiting->>'until')::timestamptz), asked_at, last_turn_at, turn_until) < ${before}`;

/** The accounts that have a late entry, or a parked line with no job on its way that would call it. */
export async function findStalledAccounts(db: Db, lateBefore: Date): Promise<string[]> {
  const { rows } = await sql<{ accountId: string }>`
    with lines as (
      select account_id, bool_or(${isLate(lateBefore)}) as is_late,
        bool_and(${IS_PARKED} and called_at is null) as is_parked,
        bool_or(called_at is not null or waiting is null or ${IS_BRIEF} and not ${IS_PARKED}) as is_coming
      from ${LIVE_ENTRIES} where not is_behind group by account_id, line)
    select account_id from lines group by account_id
    having bool_or(is_late) or bool_or(is_parked) and not bool_or(is_coming)`.execute(db);
  return rows.map(({ accountId }) => accountId);
}

export async function deleteLateEntries(
  tx: Tx,
  accountId: string,
  lateBefore: Date,
): Promise<Pick<Job, 'workflowId'>[]> {
  const { rows } = await sql<Pick<Job, 'workflowId'>>`
    delete from queue_entries
    using (select job_id, workflow_id from ${LIVE_ENTRIES} where account_id = ${accountId} and ${isLate(lateBefore)}) late
    where queue_entries.job_id = late.job_id
    returning workflow_id`.execute(tx.db);
  return rows;
}

/** The first entry of each of these campaigns' lines. */
export async function findHeadsOfCampaigns(
  db: Db,
  campaignIds: readonly string[],
): Promise<Pick<Job, 'workflowId'>[]> {
  const { rows } = await sql<Pick<Job, 'workflowId'>>`
    select distinct on (account_id, line) workflow_id from ${LIVE_ENTRIES}
    where owner_id = any(${campaignIds}) order by account_id, line, due_at, seq`.execute(db);
  return rows;
}

/**
 * A table of the parked jobs whose line has a lasting wait, such as a cap, which only the first of the line stores. It has the
 * columns `parked_id` and `line_waiting`. The condition on `jobs` must select whole lines.
 */
export const heldLinesOf = (condition: RawBuilder<unknown>): RawBuilder<unknown> => sql`(
  select parked_id, line_waiting from (
    select job_id as parked_id, ${IS_PARKED} as is_parked,
      (max(waiting::text) filter (where not ${IS_BRIEF}) over (partition by entries.account_id, line))::jsonb as line_waiting
    from queue_entries entries join (select id, waiting from jobs where status = 'running' and ${condition}) jobs on id = job_id
  ) lines where is_parked and line_waiting is not null
) held_lines`;

/** The latest earlier job of the same kind that is still at work on the account. */
export async function findJobAhead(
  db: Db,
  { accountId, kind, seq, scheduleId }: Job,
): Promise<string | undefined> {
  const { rows } = await sql<{ id: string }>`
    select id from jobs ahead
    where account_id = ${accountId} and kind = ${kind} and seq < ${seq} and ${KEEPS_OTHERS_BEHIND}
      and (schedule_id is null) = ${scheduleId === null}
    order by seq desc limit 1`.execute(db);
  return rows[0]?.id;
}

export async function findAccountsQueuing(db: Db, jobIds: readonly string[]): Promise<string[]> {
  const { rows } = await sql<{ accountId: string }>`
    select distinct account_id from queue_entries where job_id = any(${jobIds})`.execute(db);
  return rows.map(({ accountId }) => accountId);
}
