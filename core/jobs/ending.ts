import type { Problem } from '../errors.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { hasEnded } from './job.js';
import type { Job } from './store/jobs.js';
import { lockJob, updateJob } from './store/jobs.js';

export type Ending =
  | { status: 'completed'; result: unknown }
  | { status: 'failed'; error: Problem }
  | { status: 'cancelled'; error?: Problem };

/** Ends a locked job and reports it. The first ending stands. */
export async function endJob(tx: Tx, job: Job, ending: Ending): Promise<void> {
  if (hasEnded(job)) return;
  updateJob(tx, job, {
    status: ending.status,
    statusChangedAt: tx.now,
    waiting: null,
    eta: null,
    sealedInput: null,
    ...(ending.status === 'completed' && { result: JSON.stringify(ending.result) }),
    ...('error' in ending && { error: JSON.stringify(ending.error) }),
  });
  await tx.hooks.jobEnded(tx, job);
  if (!job.emitsEndEvent) return;
  const about = { jobId: job.id, kind: job.kind, name: job.name };
  if (ending.status === 'completed')
    await recordEvent(tx, job, 'job_completed', { ...about, result: ending.result });
  if (ending.status === 'failed') await recordEvent(tx, job, 'job_failed', { ...about, error: ending.error });
}

/** Ends a job from outside its workflow, which is then told. The caller must hold the job's row lock. */
export async function cancelJob(tx: Tx, job: Job, error?: Problem): Promise<void> {
  tx.announce({ type: 'job', job });
  await endJob(tx, job, { status: 'cancelled', ...(error && { error }) });
}

export async function cancelJobs(tx: Tx, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const job = await lockJob(tx, id);
    if (!hasEnded(job)) await cancelJob(tx, job);
  }
}
