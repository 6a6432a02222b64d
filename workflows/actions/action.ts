import type { JobInput, Progress } from '../../core/jobs/job.js';
import { postgres } from '../jobs/activities.js';
import { runJob } from '../jobs/run-job.js';
import { sendOnce } from './send-once.js';

/** Does one thing that the owner asked for, exactly once. */
export function linkedInAction(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    await sendOnce(
      job,
      await job.call(postgres.readAction, 'read where the action stands', { actionId: input.jobId }),
    );
    await job.call(postgres.finishAction, 'end the action');
  });
}
