import type { Problem } from '../../core/errors.js';
import { AndanteError } from '../../core/errors.js';
import type { Done } from '../../core/jobs/answer.js';
import { DONE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import type { Hold } from '../../core/jobs/waiting.js';
import type { Locked } from './lock.js';
import { giveUpTurn } from './turns.js';

const WORKFLOW_FAILED = new AndanteError(
  'internal',
  "The job's workflow failed.",
  'See its history in the Temporal UI, and start the job again.',
);

/** For a wait of the workflow's own, so that the API can tell of it too. */
export async function noteWait(locked: Locked, { reason, until }: Hold): Promise<Done<void>> {
  await storeWait(locked.tx, locked.job, { reason, until });
  await giveUpTurn(locked);
  return DONE;
}

/** For a job that has no result. */
export async function completeJob({ tx, job }: Locked): Promise<Done<void>> {
  updateJob(tx, job, { done: job.total });
  await endJob(tx, job, { status: 'completed', result: null });
  return DONE;
}

export async function cancelJob({ tx, job }: Locked): Promise<Done<void>> {
  await endJob(tx, job, { status: 'cancelled' });
  return DONE;
}

export async function failJob({ tx, job }: Locked, { problem }: { problem?: Problem }): Promise<Done<void>> {
  await endJob(tx, job, { status: 'failed', error: problem ?? WORKFLOW_FAILED.toProblem() });
  return DONE;
}
