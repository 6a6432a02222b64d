import { hasEnded, type JobReport } from '../../domain/job.js';
import { explain, type Hold, longestHold } from '../../domain/waiting.js';
import { lockAccount } from '../../store/accounts.js';
import { endJob, findJob, lockJob, progressOf, updateJob } from '../../store/jobs.js';
import type { Store } from '../../store/store.js';
import { askForTurn, giveUpBooking } from './gate.js';
import { type Locked, type Planner, type Task, withAccount } from './task.js';

export interface Plan {
  /** Null once the job has ended. */
  task: Task | null;
  mayGo: boolean;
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
    const found = await findJob(opened.db, { id: jobId });
    if (!found) return undefined;
    const account = found.accountId ? await lockAccount(opened, found.accountId) : undefined;
    const job = await lockJob(opened, jobId);
    // The locks may have been a while coming, and the last holder's times must lie in the past.
    return work({ tx: { ...opened, now: new Date(store.clock.now()) }, job, account });
  });
}

async function holdOn(locked: Locked, task: Task): Promise<Hold | null> {
  const { tx, job } = locked;
  const retry: Hold[] = job.retryAt ? [{ reason: 'retry', until: job.retryAt.getTime() }] : [];
  const holds = [...retry, ...(task.holds ?? [])];
  if (!task.turn) return longestHold(holds, tx.now.getTime());
  return askForTurn(withAccount(locked), { ...task.turn, jobId: job.id }, holds);
}

/** Works out a job's next step and when it may run, and stores why it waits. */
export async function plan(locked: Locked, planner: Planner): Promise<Plan> {
  const { tx, job, account } = locked;
  const next = hasEnded(job) ? null : await planner.next(locked);
  if (next && 'status' in next) await endJob(tx, job, next);
  const task = next && 'step' in next ? next : null;
  if (!task || job.status !== 'running') {
    if (account) await giveUpBooking(withAccount(locked));
    return { task, mayGo: false };
  }
  const hold = await holdOn(locked, task);
  const from = hold ? hold.until : tx.now.getTime();
  const eta = from === null ? null : ((await planner.estimate?.(locked, from)) ?? null);
  await updateJob(tx, job, {
    waiting: hold && JSON.stringify(explain(hold)),
    eta: eta === null ? null : new Date(eta),
  });
  return { task, mayGo: !hold };
}

export function reportOf({ job }: Locked, { task }: Plan): JobReport {
  return { progress: progressOf(job), next: task?.step ?? null };
}
