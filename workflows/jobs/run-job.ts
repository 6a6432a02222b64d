import {
  ApplicationFailure,
  allHandlersFinished,
  CancellationScope,
  condition,
  isCancellation,
  TemporalFailure,
  workflowInfo,
} from '@temporalio/workflow';
import type { JobInput, Progress } from '../../core/jobs/job.js';
import { hasEnded, JOB_KINDS, WORKFLOW_OF } from '../../core/jobs/job.js';
import { postgres } from './activities.js';
import { BeginAfresh, JobEnded, StepFailed } from './interruptions.js';
import { JobRun } from './job-run.js';
import { isNamedAfter, startedByHand } from './started-by-hand.js';

/** Begins from what Postgres holds, however far the job has come, and ends the job with its last call. If it returns sooner, it begins again. */
export type Process = (job: JobRun) => Promise<unknown>;

async function runToItsEnd(job: JobRun, process: Process): Promise<void> {
  for (;;) {
    try {
      await process(job).catch((error: unknown) => {
        if (!(error instanceof StepFailed)) throw error;
        return job.call(postgres.failJob, 'record the failure', { problem: error.problem });
      });
    } catch (error) {
      if (error instanceof JobEnded) return;
      if (!(error instanceof BeginAfresh)) throw error;
    }
    await job.beginAfresh();
  }
}

/**
 * Runs a job's process, and keeps Postgres and Temporal agreed on how it ended. There is one way to start: a first run, a
 * continue-as-new, a pause, an edit, an upgrade and a lost Temporal database all have the process begin from its top.
 */
export async function runJob(input: JobInput, process: Process): Promise<Progress> {
  const jobId = input?.jobId;
  const { workflowType, parent } = workflowInfo();
  const kind = JOB_KINDS.find((one) => WORKFLOW_OF[one] === workflowType && isNamedAfter(one, jobId));
  if (!kind) throw startedByHand();
  const job = new JobRun({ jobId, kind }, input.progress);
  const progress = await runProcess(job, process);
  // A job that was deleted on its way ends as cancelled. One that no run has ever found has a made-up id.
  if (!job.display.hasSurroundings && !input.progress && !parent) throw startedByHand();
  if (progress.status !== 'failed') return progress;
  throw ApplicationFailure.nonRetryable(
    `The job failed. GET /api/jobs/${jobId} gives the cause and the fix.`,
    'JobFailed',
  );
}

async function runProcess(job: JobRun, process: Process): Promise<Progress> {
  try {
    await runToItsEnd(job, process);
    return job.progress;
  } catch (error) {
    if (error instanceof TemporalFailure) {
      const [end, doing] = isCancellation(error)
        ? [postgres.cancelJob, 'cancel']
        : [postgres.failJob, 'record the failure'];
      await CancellationScope.nonCancellable(() => job.call(end, doing)).catch((ended: unknown) => {
        if (!(ended instanceof JobEnded)) throw ended;
      });
    }
    throw error;
  } finally {
    if (hasEnded(job.progress)) {
      job.display.listUnder(null);
      await CancellationScope.nonCancellable(() => condition(allHandlersFinished));
    }
  }
}
