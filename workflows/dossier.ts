import { uuid4 } from '@temporalio/workflow';
import type { DossierStep } from '../core/dossiers/dossier.js';
import type { JobInput, Progress } from '../core/jobs/job.js';
import { scheduleActivities } from './activities.js';
import { runJob } from './job-run.js';

const SUMMARIES: Record<DossierStep, string> = {
  readCompany: "Read the company's page",
  readOpenings: 'Read a page of its open jobs',
  readPosts: 'Read its recent posts',
  readSearchPage: 'Read a page of its people',
  visitProfile: "Read a leader's profile",
};

/** Reads a company section by section. One that fails leaves the dossier partial, and the rest go on. */
export function companyDossier(input: JobInput): Promise<Progress> {
  return runJob<DossierStep>(input, async (job) => {
    for await (const step of job.turns()) await job.run(step, SUMMARIES[step]);
  });
}

/** What a Temporal Schedule starts. It gives the new dossier's id, or null if the last one is still at work. */
export async function refreshDossier({ scheduleId }: { scheduleId: string }): Promise<string | null> {
  const jobId = uuid4();
  return (await scheduleActivities.startScheduledDossier({ scheduleId, jobId })) ? jobId : null;
}
