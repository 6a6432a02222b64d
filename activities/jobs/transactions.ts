import type { Problem } from '../../core/errors.js';
import { AndanteError } from '../../core/errors.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { giveUpBooking } from './gate.js';
import type { Locked } from './lock.js';

const WORKFLOW_FAILED = new AndanteError(
  'internal',
  "The job's workflow failed.",
  'See its history in the Temporal UI, and start the job again.',
);

export const jobTransactions = {
  /** For a wait of the workflow's own, so that the API can tell of it too. */
  async noteWait(locked: Locked, { reason, until }: Hold): Promise<void> {
    giveUpBooking(locked);
    await storeWait(locked.tx, locked.job, { reason, until });
  },

  /** For a job that has no result. */
  async completeJob({ tx, job }: Locked): Promise<void> {
    updateJob(tx, job, { done: job.total });
    await endJob(tx, job, { status: 'completed', result: null });
  },

  async cancelJob({ tx, job }: Locked): Promise<void> {
    await endJob(tx, job, { status: 'cancelled' });
  },

  async failJob({ tx, job }: Locked, { problem }: { problem?: Problem }): Promise<void> {
    await endJob(tx, job, { status: 'failed', error: problem ?? WORKFLOW_FAILED.toProblem() });
  },
};
