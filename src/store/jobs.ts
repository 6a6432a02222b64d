import { type Selectable, sql, type Updateable } from 'kysely';
import { COLLECT_KINDS } from '../domain/collect.js';
import { AndanteError, type Problem } from '../domain/errors.js';
import {
  CAMPAIGN_KINDS,
  hasEnded,
  type JobKind,
  type JobStatus,
  OPEN_STATUSES,
  type Progress,
  WORKFLOW_OF,
} from '../domain/job.js';
import type { Secret } from '../domain/secret.js';
import type { Waiting } from '../domain/waiting.js';
import { explain, OWN_WAITS, type WaitReason } from '../domain/waiting.js';
import type { Account } from './accounts.js';
import { abandonActionsOf } from './actions.js';
import type { Cipher } from './cipher.js';
import type { Db } from './database.js';
import { recordEvent } from './events.js';
import { wakeCampaignsOnList } from './lists.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import { endProspectOfJob, stopLeadsOf, wakeLeadsOf } from './prospects.js';
import type { Tables } from './schema.js';
import { openColumn, sealColumn } from './sealed-columns.js';
import type { Tx } from './store.js';

export type Job = Selectable<Tables['jobs']>;

export interface NewJob extends Pick<Job, 'id' | 'tenantId' | 'accountId' | 'kind' | 'input' | 'announce'> {
  /** Shown in the Temporal UI, so it holds nothing that a user or a stranger wrote. */
  summary?: string;
  /** A job with a campaign is started by that campaign's workflow. */
  campaignId?: string;
  name?: string;
  total?: number;
  secretInput?: Secret;
}

export type Ending =
  | { status: 'completed'; result: unknown }
  | { status: 'failed'; error: Problem }
  | { status: 'cancelled'; error?: Problem };

const MOST_OPEN_JOBS = 1000;
const PAUSED = explain({ reason: 'paused', until: null });

// Literals, so that the planner can use the partial index on open jobs.
const isOpen = sql<boolean>`jobs.status in (${sql.join(OPEN_STATUSES.map((status) => sql.lit(status)))})`;

export function isCampaign(job: Pick<Job, 'kind'>): boolean {
  return CAMPAIGN_KINDS.includes(job.kind);
}

export async function countOpenJobs(
  db: Db,
  by: Pick<Job, 'accountId'> & Partial<Pick<Job, 'kind' | 'status'>>,
): Promise<number> {
  const { count } = await db
    .selectFrom('jobs')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where((where) => where.and(by))
    .where(isOpen)
    .where('kind', '!=', 'lead')
    .executeTakeFirstOrThrow();
  return count;
}

export async function firstRunningJobId(
  db: Db,
  accountId: string,
  kind: JobKind,
): Promise<string | undefined> {
  const job = await db
    .selectFrom('jobs')
    .select('id')
    .where((where) => where.and({ accountId, kind, status: 'running' }))
    .where(isOpen)
    .orderBy('seq')
    .executeTakeFirst();
  return job?.id;
}

/** Stores a job and starts its workflow. */
export async function createJob(tx: Tx, { summary = '', secretInput, ...job }: NewJob): Promise<void> {
  const { id, tenantId, accountId, kind } = job;
  if (
    accountId &&
    !['session', 'inbox', 'lead'].includes(kind) &&
    (await countOpenJobs(tx.db, { accountId })) >= MOST_OPEN_JOBS
  ) {
    throw new AndanteError(
      'rate_limited',
      `This account already has ${MOST_OPEN_JOBS} unfinished jobs.`,
      'Wait for some to end, or find them with GET /api/jobs?status=running and cancel them.',
    );
  }
  const workflowId = `${kind}-${id}`;
  await tx.db
    .insertInto('jobs')
    .values({
      ...job,
      workflowId,
      status: 'running',
      total: job.total ?? 1,
      input: JSON.stringify(job.input),
      sealedInput: secretInput && sealColumn(tx.cipher, 'jobs.sealedInput', id, secretInput),
      statusChangedAt: tx.now,
      createdAt: tx.now,
    })
    .execute();
  if (job.campaignId) return;
  tx.afterCommit({
    type: 'start',
    workflowId,
    workflowType: WORKFLOW_OF[kind],
    input: { jobId: id },
    summary,
    attributes: { tenantId, accountId, campaignId: isCampaign(job) ? id : null },
  });
}

export function secretInputOf(cipher: Cipher, { id, sealedInput }: Job): Secret {
  if (!sealedInput) throw new Error('The job has no secret input.');
  return openColumn(cipher, 'jobs.sealedInput', id, sealedInput);
}

export function findJob(db: Db, by: { id: string; tenantId?: string }): Promise<Job | undefined> {
  return db
    .selectFrom('jobs')
    .selectAll()
    .where((where) => where.and(by))
    .executeTakeFirst();
}

export function findJobs(db: Db, ids: readonly string[]): Promise<Job[]> {
  return db.selectFrom('jobs').selectAll().where(sql<boolean>`id = any(${ids})`).execute();
}

export function getJob(db: Db, id: string): Promise<Job> {
  return db.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirstOrThrow();
}

export function lockJob(tx: Tx, id: string): Promise<Job> {
  return tx.db.selectFrom('jobs').selectAll().where('id', '=', id).forNoKeyUpdate().executeTakeFirstOrThrow();
}

/** Takes both locks in their order. Gives nothing if the job no longer exists. */
export async function lockJobAndAccount(
  tx: Tx,
  id: string,
): Promise<{ job: Job; account: Account | undefined } | undefined> {
  const ofJob = tx.db.selectFrom('jobs').where('id', '=', id);
  const account = await tx.db
    .selectFrom('accounts')
    .selectAll()
    .where('id', '=', ofJob.select('accountId'))
    .forNoKeyUpdate()
    .executeTakeFirst();
  const job = await ofJob.selectAll().forNoKeyUpdate().executeTakeFirst();
  return job && { job, account };
}

export function listJobs(
  db: Db,
  { kinds, ...by }: { tenantId: string; kinds?: readonly JobKind[]; status?: JobStatus; accountId?: string },
  page: PageQuery,
): Promise<Page<Job>> {
  const query = db
    .selectFrom('jobs')
    .selectAll()
    .where((where) => where.and(by));
  return readPage(kinds ? query.where('kind', 'in', kinds) : query.where('kind', '!=', 'lead'), page, {
    order: 'desc',
  });
}

/** Keeps the row in hand current, since one transaction often changes a job several times. */
export async function updateJob(tx: Tx, job: Job, change: Updateable<Tables['jobs']>): Promise<void> {
  const row = await tx.db
    .updateTable('jobs')
    .set(change)
    .where('id', '=', job.id)
    .returning(Object.keys(change) as (keyof Job)[])
    .executeTakeFirstOrThrow();
  Object.assign(job, row);
}

export function progressOf({ status, done, total, waiting, eta }: Job): Progress {
  if (status === 'paused') return { status, done, total, waiting: waiting ?? PAUSED, eta: null };
  return { status, done, total, waiting, eta: eta?.toISOString() ?? null };
}

/** Pauses or resumes a locked job. One that has ended, or is already so, is left alone. */
export async function setJobStatus(
  tx: Tx,
  job: Job,
  status: 'running' | 'paused',
  why: Waiting = PAUSED,
): Promise<void> {
  if (hasEnded(job) || job.status === status) return;
  const wasBraked = job.waiting?.reason === 'low_acceptance';
  await updateJob(tx, job, {
    status,
    statusChangedAt: tx.now,
    waiting: status === 'paused' ? JSON.stringify(why) : null,
  });
  if (!isCampaign(job)) return;
  const about = { jobId: job.id, kind: job.kind, name: job.name };
  if (status === 'paused')
    return recordEvent(tx, job, 'campaign_paused', { ...about, reason: why.reason, message: why.message });
  await recordEvent(tx, job, 'campaign_resumed', about);
  if (wasBraked)
    await tx.db.updateTable('outreaches').set({ judgedFrom: tx.now }).where('jobId', '=', job.id).execute();
  await wakeLeadsOf(tx, job.id, ({ waiting }) => waiting?.reason === 'paused');
}

/** What depends on a job, and must hear of its end however it came. */
async function releaseDependents(tx: Tx, job: Job): Promise<void> {
  if (job.kind === 'action' || job.kind === 'lead') await abandonActionsOf(tx, job.id, job.error);
  if (job.kind === 'lead') await endProspectOfJob(tx, job);
  if (job.kind === 'outreach') await stopLeadsOf(tx, job);
  if (['crawl', ...COLLECT_KINDS].includes(job.kind)) await wakeCampaignsOnList(tx, { sourceJobId: job.id });
}

/** Whether a step of the job, or of one of its leads, may still make a request. */
export async function hasStepUnderWay(db: Db, id: string, now: number): Promise<boolean> {
  const job = await db
    .selectFrom('jobs')
    .select('id')
    .where(sql<boolean>`(id = ${id} or campaign_id = ${id})`)
    .where('turnUntil', '>', new Date(now))
    .executeTakeFirst();
  return job !== undefined;
}

/** Ends a locked job and reports it. The first ending stands. */
export async function endJob(tx: Tx, job: Job, ending: Ending): Promise<void> {
  if (hasEnded(job)) return;
  await updateJob(tx, job, {
    status: ending.status,
    statusChangedAt: tx.now,
    waiting: null,
    eta: null,
    sealedInput: null,
    ...(ending.status === 'completed' && { result: JSON.stringify(ending.result) }),
    ...('error' in ending && { error: JSON.stringify(ending.error) }),
  });
  await releaseDependents(tx, job);
  if (!job.announce) return;
  const about = { jobId: job.id, kind: job.kind, name: job.name };
  if (ending.status === 'completed')
    await recordEvent(tx, job, 'job_completed', { ...about, result: ending.result });
  if (ending.status === 'failed') await recordEvent(tx, job, 'job_failed', { ...about, error: ending.error });
}

export async function cancelJobs(tx: Tx, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const job = await lockJob(tx, id);
    if (!hasEnded(job)) wakeJob(tx, job);
    await endJob(tx, job, { status: 'cancelled' });
  }
}

export function wakeJob(tx: Tx, { workflowId }: Pick<Job, 'workflowId'>): void {
  tx.afterCommit({ type: 'signal', workflowId, signal: 'wake' });
}

/** Has running jobs look again after something that may change their wait: all at the gate, or those with the given reasons. */
export async function wakeJobsOf(tx: Tx, account: { id: string }, reasons?: WaitReason[]): Promise<void> {
  const reason = sql<string>`coalesce(waiting->>'reason', '')`;
  const jobs = await tx.db
    .selectFrom('jobs')
    .select('workflowId')
    .where('accountId', '=', account.id)
    .where(isOpen)
    .where('status', '=', 'running')
    .where(reason, reasons ? 'in' : 'not in', reasons ?? OWN_WAITS)
    .execute();
  for (const job of jobs) wakeJob(tx, job);
}
