import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { startChild, workflowInfo } from '@temporalio/workflow';
import type { ChildJob, JobInput, Progress } from '../../core/jobs/job.js';
import { SEARCH_ATTRIBUTES } from '../../core/jobs/job.js';
import { searchAttributePairs } from '../../core/jobs/search-attributes.js';
import type { FunnelSummary } from '../../core/outreach/outreach.js';
import { SECOND } from '../../core/time.js';
import { postgres } from '../jobs/activities.js';
import type { JobRun } from '../jobs/job-run.js';
import { runJob } from '../jobs/run-job.js';
import { outreachLead } from './lead.js';

/** A campaign's wait is that of a lead, which wakes it. Its own timer is a fallback, and should not race that signal. */
const LEAD_FIRST_MS = 5 * SECOND;

const BRAKES = {
  low_acceptance: 'pause, since too few invitations are accepted',
  writes_refused: 'pause, since LinkedIn refuses its writes',
};

/** Starts a child for each lead as its sender has room, so a long list opens few workflows, and ends when the last lead has. */
export function outreachCampaign(input: JobInput): Promise<Progress> {
  const started = new Set<string>();
  return runJob(input, async (job) => {
    for (;;) {
      const campaign = await job.call(postgres.admitLeads, 'admit leads as their senders have room');
      if (campaign.summary) showFunnel(job, campaign.summary);

      if (campaign.brake) await job.call(postgres.brakeCampaign, BRAKES[campaign.brake]);

      const admitted = campaign.unstarted.filter(({ jobId }) => !started.has(jobId));
      await Promise.all(admitted.map(startLead));
      for (const { jobId } of admitted) started.add(jobId);

      if (campaign.openLeads === 0 && !campaign.expectsMore)
        return job.call(postgres.finishCampaign, 'end the campaign');

      // A lead wakes it by making room, by ending, or by waiting for something new. So do new leads and edits.
      await job.waitAsStored(undefined, campaign.hasMoreToLookAt ? 0 : LEAD_FIRST_MS);
    }
  });
}

async function startLead({ jobId, workflowId, accountId, heading, attributes }: ChildJob): Promise<void> {
  // The campaign's own ids, as far as Temporal has their attributes, with the lead's sender.
  const ids = workflowInfo()
    .typedSearchAttributes.getAll()
    .filter(({ key }) =>
      [SEARCH_ATTRIBUTES.tenantId, SEARCH_ATTRIBUTES.campaignId].some((name) => name === key.name),
    );
  try {
    await startChild(outreachLead, {
      workflowId,
      args: [{ about: heading ?? undefined, jobId }],
      workflowIdReusePolicy: 'REJECT_DUPLICATE',
      // Leads outlive the campaign's continue-as-new. They learn of its end from Postgres.
      parentClosePolicy: 'ABANDON',
      cancellationType: 'ABANDON',
      staticSummary: heading ?? 'One lead of an outreach campaign',
      typedSearchAttributes: [
        ...ids,
        ...searchAttributePairs({ ...(ids.length > 0 && { accountId }), ...attributes }),
      ],
    });
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  }
}

function showFunnel(job: JobRun, { taken, held, skipped, funnel }: FunnelSummary): void {
  job.funnel = funnel;
  const { invited, accepted, messaged, replied } = funnel;
  job.display.more = `**Funnel**: ${taken} taken from the list, ${invited} invited, ${accepted} accepted, ${replied} replied; ${messaged} messaged, ${held} held, ${skipped} skipped`;
}
