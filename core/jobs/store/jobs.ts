import { type Selectable, sql, type Updateable } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { isJobInReach, type Reach } from '../../tenants/store/reach.js';
import { type JobKind, type JobStatus, OPEN_STATUSES } from '../job.js';

export type Job = Selectable<Tables['jobs']>;

const JOBS = { name: 'jobs', jsonColumns: ['input', 'state', 'waiting', 'result', 'error'] };

// Literals, so that the planner can use the partial index on open jobs.
export const isOpen = sql<boolean>`jobs.status in (${sql.join(OPEN_STATUSES.map((status) => sql.lit(status)))})`;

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

/** Locks a job after its account, and after the same member's accounts in other tenants. Gives nothing if the job no longer exists. */
export async function lockJobAndAccount(
  tx: Tx,
  id: string,
): Promise<{ job: Job; account: Account | undefined; twins: Account[] } | undefined> {
  const { rows: accounts } = await sql<Account>`
    select * from accounts
    where member_key = (select member_key from accounts join jobs on account_id = accounts.id where jobs.id = ${id})
    order by seq
    for no key update`.execute(tx.db);
  const { rows: jobs } = await sql<Job>`select * from jobs where id = ${id} for no key update`.execute(tx.db);
  const [job] = jobs;
  if (!job) return undefined;
  const account = accounts.find((one) => one.id === job.accountId);
  return { job, account, twins: accounts.filter((one) => one !== account) };
}

export function listJobs(
  db: Db,
  {
    kinds,
    accountIds,
    ...by
  }: Reach & { kinds?: readonly JobKind[]; status?: JobStatus; accountId?: string },
  page: PageQuery,
): Promise<Page<Job>> {
  const query = db
    .selectFrom('jobs')
    .selectAll()
    .where((where) => where.and(by))
    .where(isJobInReach(accountIds));
  return readPage(kinds ? query.where('kind', 'in', kinds) : query.where('kind', '!=', 'lead'), page, {
    order: 'desc',
  });
}

/** Changes `job` itself at once, and its row before the transaction's next statement. */
export function updateJob(tx: Tx, job: Job, change: Updateable<Tables['jobs']>): void {
  tx.updates.apply(JOBS, job, change);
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

/** Lists the open jobs of all tenants. */
export function listOpenJobs(db: Db, page: PageQuery, kind?: JobKind): Promise<Page<Job>> {
  const open = db.selectFrom('jobs').selectAll().where(isOpen);
  return readPage(kind ? open.where('kind', '=', kind) : open, page);
}

export function tryLockJob(tx: Tx, id: string): Promise<Job | undefined> {
  return tx.db
    .selectFrom('jobs')
    .selectAll()
    .where('id', '=', id)
    .forNoKeyUpdate()
    .skipLocked()
    .executeTakeFirst();
}

export function findOpenJobsOf(
  db: Db,
  tenantId: string,
): Promise<Pick<Job, 'id' | 'workflowId' | 'sealedInput'>[]> {
  return db
    .selectFrom('jobs')
    .select(['id', 'workflowId', 'sealedInput'])
    .where('tenantId', '=', tenantId)
    .where(isOpen)
    .execute();
}
