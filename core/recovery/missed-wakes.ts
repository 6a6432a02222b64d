import { setTimeout as delay } from 'node:timers/promises';
import { NoResultError } from 'kysely';
import type { Job } from '../jobs/store/jobs.js';
import type { WaitReason } from '../jobs/wait-reasons.js';
import { findOversleepingHeads } from '../queue/could-go.js';
import type { Store } from '../store/store.js';
import { MINUTE } from '../time.js';
import { couldGo } from './could-go.js';
import { type JobFilter, listJobsWaitingPast } from './store/waiting-jobs.js';

/** A job that waits, though Postgres says that it could go on. */
export interface MissedWake {
  jobId: string;
  workflowId: string;
  reason: WaitReason;
}

export interface SweepOptions {
  /** How long a job may take to act on a signal that is already on its way. */
  graceMs: number;
  tenantId?: string;
  stop?: AbortSignal;
}

/** A job whose timer fires this soon needs no help. */
const SOON_MS = MINUTE;
const JOBS_PER_PAGE = 100;
const FIRST_PAUSE_MS = 100;

/** Gives a test of whether a job could go on. It judges each account's queue once, however many jobs are parked in it. */
function testIn(store: Store): (job: Job, reason: WaitReason) => Promise<boolean> {
  const oversleeping = new Map<string, Set<string>>();
  return async (job, reason) => {
    const { accountId } = job;
    try {
      if (accountId && !oversleeping.has(accountId))
        oversleeping.set(accountId, await findOversleepingHeads(store.db, accountId, store.clock.now()));
      if (accountId && oversleeping.get(accountId)?.has(job.id)) return true;
      return await store.transact((tx) => couldGo(tx, job, reason));
    } catch (error) {
      // Its account, campaign or person was deleted after the job was read.
      if (error instanceof NoResultError) return false;
      throw error;
    }
  };
}

async function findCandidates(store: Store, filter: JobFilter, stop?: AbortSignal): Promise<MissedWake[]> {
  const until = new Date(store.clock.now() + SOON_MS);
  const canGo = testIn(store);
  const found: MissedWake[] = [];
  let cursor: number | undefined;
  do {
    const page = await listJobsWaitingPast(store.db, until, filter, { limit: JOBS_PER_PAGE, cursor });
    for (const job of page.rows) {
      stop?.throwIfAborted();
      const reason = job.waiting?.reason;
      if (reason && (await canGo(job, reason)))
        found.push({ jobId: job.id, workflowId: job.workflowId, reason });
    }
    cursor = page.nextCursor === null ? undefined : Number(page.nextCursor);
  } while (cursor !== undefined);
  return found;
}

/**
 * Finds the jobs that missed a change. It takes no locks and asks Temporal nothing, so it also sees jobs whose signal is on its
 * way. Those are told apart by looking again: only a job that could go at every look throughout the grace period counts.
 */
export async function findMissedWakes(
  store: Store,
  { graceMs, tenantId, stop }: SweepOptions,
): Promise<MissedWake[]> {
  let missed = await findCandidates(store, { tenantId }, stop);
  for (let waitedMs = 0; missed.length > 0 && waitedMs < graceMs; ) {
    const pauseMs = Math.min(waitedMs || FIRST_PAUSE_MS, graceMs - waitedMs);
    await delay(pauseMs, undefined, { signal: stop });
    waitedMs += pauseMs;
    missed = await findCandidates(store, { ids: missed.map(({ jobId }) => jobId) }, stop);
  }
  return missed;
}

/** The daily sweep. It returns the jobs that it woke, each of which points to a change that nobody announced. */
export async function wakeMissedWork(store: Store, options: SweepOptions): Promise<MissedWake[]> {
  const missed = await findMissedWakes(store, options);
  await store.transact(async (tx) => {
    for (const job of missed) tx.announce({ type: 'job', job });
  });
  return missed;
}
