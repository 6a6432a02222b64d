import { findAction } from '../actions/store/actions.js';
import { hasEnded } from '../jobs/job.js';
import { type Job, lockJob, updateJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { planWithdrawal } from './left-invitations.js';
import { noteResult } from './note-result.js';
import type { LeadEnding } from './outreach.js';
import { LEAD_REASONS, type TimelineEntry } from './outreach.js';
import type { Lead } from './store/leads.js';
import { countAtGate, countLeadsInLine, findLead, saveLead } from './store/leads.js';

const ENDINGS_PER_WAKE = 10;

export function noteOnTimeline(tx: Tx, lead: Lead, entry: Omit<TimelineEntry, 'at'>): void {
  lead.timeline.push({ at: tx.now.toISOString(), ...entry });
}

/** Such a lead has nothing to go on with, so it cannot be resumed. */
export function hasReachedEnd({ status, stepId }: Lead): boolean {
  return status === 'completed' || status === 'not_accepted' || (status === 'replied' && stepId === null);
}

export function endingColumns(
  tx: Tx,
  { status, reason, message }: LeadEnding,
): Pick<Lead, 'status' | 'reason' | 'message' | 'atGate' | 'endedAt'> {
  return {
    status,
    reason: reason ?? null,
    message: message ?? (reason ? LEAD_REASONS[reason] : null),
    atGate: false,
    endedAt: tx.now,
  };
}

/** The caller must hold the campaign's lock. A lead that has already ended is left as it is. */
export async function endLead(tx: Tx, campaign: Job, lead: Lead, ending: LeadEnding): Promise<void> {
  if (lead.endedAt) return;
  const wasAtGate = lead.atGate;
  Object.assign(lead, endingColumns(tx, ending));
  noteOnTimeline(tx, lead, { what: `ended: ${ending.reason ?? ending.status}` });
  await planWithdrawal(tx, campaign, lead);
  await saveLead(tx, lead);
  updateJob(tx, campaign, { done: campaign.done + 1 });
  if (await isNewsToCampaign(tx, campaign, lead, wasAtGate))
    tx.announce({ type: 'lead_progress', campaignId: campaign.id });
}

/** While a crowd of its leads is queued, a campaign has nothing to do when one completes. Its workflow's count is updated in steps. */
async function isNewsToCampaign(tx: Tx, campaign: Job, lead: Lead, wasAtGate: boolean): Promise<boolean> {
  if (lead.status !== 'completed' || campaign.done % ENDINGS_PER_WAKE === 0) return true;
  if ((await countLeadsInLine(tx.db, campaign.id)) < 2 * ENDINGS_PER_WAKE) return true;
  return wasAtGate && (await countAtGate(tx.db, lead)) < 2 * ENDINGS_PER_WAKE;
}

/** For a lead's job that was ended from outside: by the owner, or in Temporal. */
export async function endLeadOfJob(tx: Tx, { id, campaignId, error }: Job): Promise<void> {
  if (!campaignId) return;
  const campaign = await lockJob(tx, campaignId);
  const lead = await findLead(tx.db, { jobId: id });
  const ending: LeadEnding = error
    ? { status: 'failed', reason: 'action_failed', message: error.message }
    : { status: 'stopped', reason: hasEnded(campaign) ? 'campaign_ended' : 'stopped_by_owner' };
  if (!lead || lead.endedAt) return;
  const action = lead.actionId ? await findAction(tx.db, { id: lead.actionId }) : undefined;
  if (action?.status === 'completed') await noteResult(tx.db, lead, action);
  await endLead(tx, campaign, lead, ending);
}
