import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { startChild } from '@temporalio/workflow';
import type { ActionStep } from '../core/actions/action.js';
import type { ChildJob, JobInput, Progress } from '../core/jobs/job.js';
import { searchAttributePairs } from '../core/jobs/search-attributes.js';
import { ACTION_SUMMARIES } from './action.js';
import { runJob } from './job-run.js';

/** One lead's way through the sequence. Between steps it sleeps on one timer, until that fires or the inbox wakes it. */
export function outreachLead(input: JobInput): Promise<Progress> {
  return runJob<ActionStep>(input, async (job) => {
    for await (const step of job.turns()) await job.run(step, ACTION_SUMMARIES[step]);
  });
}

async function startLead(
  campaignId: string,
  { jobId, workflowId, tenantId, accountId }: ChildJob,
): Promise<void> {
  try {
    await startChild(outreachLead, {
      workflowId,
      args: [{ jobId }],
      workflowIdReusePolicy: 'REJECT_DUPLICATE',
      // Leads outlive the campaign's continue-as-new. They learn of its end from Postgres.
      parentClosePolicy: 'ABANDON',
      cancellationType: 'ABANDON',
      staticSummary: 'One lead of an outreach campaign',
      typedSearchAttributes: searchAttributePairs({ tenantId, accountId, campaignId }),
    });
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  }
}

/** Starts a child for each lead as its sender has room, and ends when the last lead has. */
export function outreachCampaign(input: JobInput): Promise<Progress> {
  return runJob(input, async (job) => {
    for await (const leads of job.admissions())
      await Promise.all(leads.map((lead) => startLead(input.jobId, lead)));
  });
}
