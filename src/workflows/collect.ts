import type { JobInput, Progress } from '../domain/job.js';
import { runJob } from './job-run.js';

/** Pages through a search and puts its hits into a list. */
export function collectLeads(input: JobInput): Promise<Progress> {
  return runJob<'readSearchPage'>(input, async (job) => {
    for await (const step of job.turns())
      await job.run(step, `Read a page of hits; ${job.progress.done} are in the list`);
  });
}
