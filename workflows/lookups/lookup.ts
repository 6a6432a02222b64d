import type { JobInput, Progress } from '../../core/jobs/job.js';
import type { LookupKind } from '../../core/lookups/lookups.js';
import type { StepActivity } from '../jobs/activities.js';
import { postgres, reads } from '../jobs/activities.js';
import type { JobRun } from '../jobs/job-run.js';
import { runJob } from '../jobs/run-job.js';

const LOOKUPS: Record<LookupKind, [StepActivity<object, void>, doing: string]> = {
  profile: [reads.readProfile, 'read a profile'],
  posts: [reads.readMemberPosts, "read a member's posts"],
  search: [reads.searchPeople, 'search for people'],
  invitations: [reads.readInvitations, 'read the pending invitations'],
  connections: [reads.readConnections, "read the account's connections"],
  company: [reads.readCompany, "read a company's page"],
  company_search: [reads.searchCompanies, 'search for companies'],
  job_search: [reads.searchJobs, 'search for jobs'],
  job_posting: [reads.readJobPosting, 'read a job posting'],
  typeahead: [reads.findMatches, 'look up a name'],
  sales_saved: [reads.readSavedInSales, 'read what is saved in Sales Navigator'],
};

/** One read for a caller who is waiting. Its activity stores the response and ends the job. */
export function linkedInLookup(input: JobInput): Promise<Progress> {
  return runJob(input, (job) =>
    job.ref.kind === 'ban_lookup' ? lookUpBans(job) : job.inTurn(...LOOKUPS[job.ref.kind as LookupKind]),
  );
}

async function lookUpBans(job: JobRun): Promise<void> {
  for (let hasMore = true; hasMore; )
    hasMore = await job.inTurn(reads.lookUpBan, 'find out whom a ban or an erasure means');
  await job.call(postgres.completeJob, 'end the lookup');
}
