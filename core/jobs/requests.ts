import { AndanteError } from '../errors.js';
import type { Tx } from '../store/store.js';
import { cancelJob } from './ending.js';
import { hasEnded } from './job.js';
import { setJobStatus } from './status.js';
import { type Job, updateJob } from './store/jobs.js';

/** What someone asked of a job through the Temporal UI or CLI, and when Temporal received it. */
export interface Request {
  action: 'pause' | 'resume' | 'cancel' | 'terminate';
  at: number;
}

export const TERMINATED = new AndanteError(
  'terminated',
  'Its workflow was terminated in Temporal.',
  'Start a new job if you still need it.',
).toProblem();

/**
 * Stores what was asked, given in the order of time. A pause or a resume counts only if it is later than the last one that
 * Postgres knows, so storing the same requests again changes nothing. The caller must hold the job's row lock.
 */
export async function applyRequests(tx: Tx, job: Job, requests: readonly Request[]): Promise<void> {
  if (hasEnded(job)) return;
  const last = requests.findLast(({ action }) => action === 'pause' || action === 'resume');
  // After a restore, a draft can be started again though an earlier run of it was stopped.
  const stop = requests.find(
    ({ action, at }) => (action === 'cancel' || action === 'terminate') && at >= job.createdAt.getTime(),
  );
  if (stop) {
    await cancelJob(tx, job, stop.action === 'terminate' ? TERMINATED : undefined);
  } else {
    if (!last || last.at <= (job.statusAskedAt?.getTime() ?? 0)) return;
    await setJobStatus(tx, job, last.action === 'pause' ? 'paused' : 'running');
    updateJob(tx, job, { statusAskedAt: new Date(last.at) });
  }
}
