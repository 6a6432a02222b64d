import type { StepName } from '../activities/jobs.js';
import type { JobInput, Progress } from '../core/jobs/job.js';
import { runJob } from './job-run.js';

/** The one step comes round again if the gate or LinkedIn turned it back. */
function oneStep(input: JobInput, summary: string): Promise<Progress> {
  return runJob<StepName>(input, async (job) => {
    for await (const step of job.turns()) await job.run(step, summary);
  });
}

export function connectAccount(input: JobInput): Promise<Progress> {
  return oneStep(input, 'Ask LinkedIn whose cookies these are');
}

export function linkedInLookup(input: JobInput): Promise<Progress> {
  return oneStep(input, 'Read it from LinkedIn');
}

export function diagnoseAccount(input: JobInput): Promise<Progress> {
  return oneStep(input, 'Try each way to make one kind of read');
}
