import type { Account } from '../../core/accounts/store/accounts.js';
import { lockAccount } from '../../core/accounts/store/accounts.js';
import { endJob } from '../../core/jobs/ending.js';
import type { ChildJob } from '../../core/jobs/job.js';
import { hasEnded, type JobReport } from '../../core/jobs/job.js';
import { progressOf } from '../../core/jobs/status.js';
import { lockJobAndAccount, updateJob } from '../../core/jobs/store/jobs.js';
import { explain, type Hold, longestHold } from '../../core/jobs/waiting.js';
import type { Store, Tx } from '../../core/store/store.js';
import { accountHolds, askForTurn, giveUpBooking } from './gate.js';
import type { Planners } from './task.js';
import { type Locked, pacedTurnOf, type Task, withAccount } from './task.js';

export interface Plan {
  /** Null if the job only waits, or has ended. */
  task: Task | null;
  mayGo: boolean;
  children?: ChildJob[];
}

/** What a job reports after its row was deleted with its account or tenant. */
export const GONE: JobReport<never> = {
  progress: { status: 'cancelled', done: 0, total: 0, waiting: null, eta: null },
  next: null,
};

/** Runs `work` with the job and its account locked. Gives nothing if the job no longer exists. */
export function withLockedJob<T>(
  store: Store,
  jobId: string,
  work: (locked: Locked) => Promise<T>,
): Promise<T | undefined> {
  return store.transact(async (opened) => {
    const locked = await lockJobAndAccount(opened, jobId);
    // The locks may have been a while coming, and the last holder's times must lie in the past.
    return locked && work({ tx: { ...opened, now: new Date(store.clock.now()) }, ...locked });
  });
}

export function withLockedAccount<T>(
  store: Store,
  accountId: string,
  work: (context: { tx: Tx; account: Account }) => Promise<T>,
): Promise<T> {
  return store.transact(async (tx) => work({ tx, account: await lockAccount(tx, accountId) }));
}

async function holdOn(locked: Locked, task: Task): Promise<Hold | null> {
  const { tx, job } = locked;
  const retry: Hold[] = job.retryAt ? [{ reason: 'retry', until: job.retryAt.getTime() }] : [];
  const holds = [...retry, ...(task.holds ?? [])];
  const turn = pacedTurnOf(task, job);
  if (turn) return askForTurn(withAccount(locked), turn, holds);
  return longestHold(
    [...(task.turn ? accountHolds(withAccount(locked).account) : []), ...holds],
    tx.now.getTime(),
  );
}

/** Works out a job's next step and when it may run, and stores why it waits. */
export async function plan(locked: Locked, planners: Planners, aboutToRun?: string): Promise<Plan> {
  const { tx, job, account } = locked;
  const planner = planners[job.kind];
  const next = hasEnded(job) ? null : await planner.next(locked);
  if (next && 'status' in next) await endJob(tx, job, next);
  const task = next && 'step' in next ? next : null;
  const isRunning = job.status === 'running';
  if (account && !(isRunning && task && pacedTurnOf(task, job))) await giveUpBooking(withAccount(locked));
  if (!isRunning) return { task, mayGo: false };
  const hold = task ? await holdOn(locked, task) : (next as Hold);
  const waitedBefore = job.waiting;
  if (task && !hold && task.step === aboutToRun) {
    // It is estimated anew when it ends.
    if (waitedBefore) await updateJob(tx, job, { waiting: null });
    await planner.afterPlanning?.(locked, waitedBefore);
    return { task, mayGo: true };
  }
  // A parked step has no time to count from. A job that only waits on others still has its plan.
  const from = hold && task ? hold.until : tx.now.getTime();
  const eta = from && (await planner.estimate?.(locked, from));
  await updateJob(tx, job, {
    waiting: hold && JSON.stringify(explain(hold)),
    eta: eta ? new Date(eta) : null,
  });
  await planner.afterPlanning?.(locked, waitedBefore);
  return { task, mayGo: !hold, children: await planner.children?.(locked) };
}

export function reportOf({ job }: Locked, { task, children }: Plan): JobReport {
  return { children, progress: progressOf(job), next: hasEnded(job) ? null : (task?.step ?? 'planJob') };
}
