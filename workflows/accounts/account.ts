import type { JobInput, Progress } from '../../core/jobs/job.js';
import { postgres, reads } from '../jobs/activities.js';
import { runJob } from '../jobs/run-job.js';

/** New cookies replace an account's own only if LinkedIn knows them. */
export function connectAccount(input: JobInput): Promise<Progress> {
  return runJob(input, (job) => job.inTurn(reads.checkSession, 'ask LinkedIn whose cookies these are'));
}

/** Tries every way to read everything once, to show which ids LinkedIn has retired. */
export function diagnoseAccount(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    let tried = await job.call(postgres.openDiagnosis, 'read where the diagnosis stands');
    while (tried.done < tried.total)
      tried = await job.inTurn(
        reads.tryStrategies,
        `try each way to make read ${tried.done + 1} of ${tried.total}`,
      );
    await job.call(postgres.finishDiagnosis, 'end the diagnosis');
  });
}
