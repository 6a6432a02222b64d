import type { JobInput, Progress } from '../core/jobs/job.js';
import type { CollectStep } from '../core/lists/collect.js';
import { runJob } from './job-run.js';

const SUMMARIES: Record<CollectStep, string> = {
  readCompany: "Read the company's page",
  readSearchPage: 'Read a page of search results',
  readConnectionsPage: 'Read a page of connections',
  visitProfile: 'Read a profile',
};

/** Reads people in bulk, a page or a profile at a time: a search, a company's staff, a network, or a list's profiles. */
export function collectPeople(input: JobInput): Promise<Progress> {
  return runJob<CollectStep>(input, async (job) => {
    for await (const step of job.turns())
      await job.run(step, `${SUMMARIES[step]} (${job.progress.done} people so far)`);
  });
}
