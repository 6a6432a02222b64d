import type { Action } from '../actions/store/actions.js';
import { cancelJob } from '../jobs/ending.js';
import { type Job, lockJob } from '../jobs/store/jobs.js';
import type { Waiting } from '../jobs/waiting.js';
import { saveClaims } from '../queue/store/claims.js';
import type { Tx } from '../store/store.js';
import { endLeadOfJob } from './lead-ending.js';
import { followStatusOf } from './lead-pause.js';
import { postponeWithdrawal } from './left-invitations.js';
import { noteResult } from './note-result.js';
import { getOutreach, updateOutreach } from './store/campaigns.js';
import { findLead, findOpenLeads, lockLeadRow, recountContact, saveLead } from './store/leads.js';

// What outreach does when a job or an action changes, whoever changed it.

/** After a campaign's end each lead stops itself. One whose workflow was never started is ended here. */
async function stopLeadsOf(tx: Tx, campaign: Job): Promise<void> {
  for (const lead of await findOpenLeads(tx.db, campaign.id))
    if (!lead.started) await cancelJob(tx, await lockJob(tx, lead.jobId));
  await saveClaims(tx, campaign.id, new Map());
  tx.announce({ type: 'campaign', campaignId: campaign.id });
}

export async function followJobEnd(tx: Tx, job: Job): Promise<void> {
  if (job.kind === 'lead') await endLeadOfJob(tx, job);
  if (job.kind === 'outreach') await stopLeadsOf(tx, job);
  if (job.kind === 'own_connections' && job.accountId)
    tx.announce({ type: 'sender', accountId: job.accountId });
}

export async function followJobStatus(tx: Tx, job: Job, waitedFor: Waiting | null): Promise<void> {
  if (job.kind === 'lead') await followStatusOf(tx, job);
  if (job.kind !== 'outreach' || job.status !== 'running') return;
  // The owner has overruled the brake, so only invitations from now on count towards it.
  if (waitedFor?.reason === 'low_acceptance')
    await updateOutreach(tx, await getOutreach(tx.db, job.id), { judgedFrom: tx.now });
  tx.announce({ type: 'campaign_resumed', campaignId: job.id });
}

/** A lead that ended while its write was in doubt has no workflow left to note the result. */
async function noteOnEndedLead(tx: Tx, action: Action): Promise<void> {
  const seen = await findLead(tx.db, { jobId: action.jobId });
  if (!seen?.endedAt) return;
  await lockJob(tx, seen.campaignId);
  await lockLeadRow(tx, seen);
  const lead = await findLead(tx.db, { jobId: action.jobId });
  if (!lead) return;
  await noteResult(tx.db, lead, action);
  await saveLead(tx, lead);
}

export async function followActionEnd(tx: Tx, action: Action): Promise<void> {
  const { status, stepId, firstSentAt, jobId, options, result } = action;
  if (options.leadId && result?.reason === 'postponed') await postponeWithdrawal(tx, options.leadId);
  if (!stepId) return;
  if (status === 'completed') await noteOnEndedLead(tx, action);
  // A lead whose only write turned out not to have arrived has not been contacted.
  else if (firstSentAt) await recountContact(tx, jobId);
}
