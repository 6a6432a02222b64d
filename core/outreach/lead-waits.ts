import { inputOf } from '../jobs/inputs.js';
import type { Job } from '../jobs/store/jobs.js';
import { lockJob } from '../jobs/store/jobs.js';
import type { WaitReason } from '../jobs/wait-reasons.js';
import { classOf } from '../jobs/wait-reasons.js';
import type { Waiting } from '../jobs/waiting.js';
import { isBrief } from '../jobs/waiting.js';
import { isParked } from '../queue/entry.js';
import type { Tx } from '../store/store.js';
import { isMessage, placesOf } from './sequence.js';
import type { Lead } from './store/leads.js';
import { countAtGate, countLeadsInLine, findLead, findWaitOfLine, saveLead } from './store/leads.js';

const lastingReason = (waiting: Waiting | null): WaitReason =>
  waiting && !isBrief(waiting) ? waiting.reason : 'leads';

/** Whether a lead takes up its sender's room for new ones. A follow-up has a budget of its own, and does not. */
function isAtGate(lead: Lead, campaign: Job, waiting: Waiting | null, isForTurn: boolean): boolean {
  if (!isForTurn && (!waiting || waiting.reason === 'paused')) return lead.atGate;
  const place = placesOf(inputOf(campaign, 'outreach').steps).get(lead.stepId ?? '');
  const isFollowUp = lead.contactedAt !== null && (!place || isMessage(place.step));
  return !isFollowUp && (isForTurn || waiting?.reason === 'approval' || waiting?.reason === 'note_limit');
}

/** A campaign shows why its leads wait. A lead in the midst of its sequence is no news to one that has others at work. */
async function changesCampaignsWait(
  tx: Tx,
  campaign: Job,
  from: WaitReason,
  to: WaitReason,
): Promise<boolean> {
  const shown = campaign.waiting?.reason;
  if (to === from || to === shown || to === 'paused') return false;
  // The campaign may be able to move this lead, or to admit others past it.
  if (classOf(to) === 'account_down' || classOf(to) === 'budget') return true;
  if (shown !== 'leads') return shown === from;
  return (
    classOf(to) !== 'sequence' || (from === 'leads' && (await countLeadsInLine(tx.db, campaign.id)) === 0)
  );
}

/** Whether the lead has just accepted, or had its first message. The campaign's workflow must wake to show that in its funnel. */
function movesFunnel(lead: Lead, campaign: Job, before: Waiting | null, waiting: Waiting | null): boolean {
  if (before?.reason === waiting?.reason) return false;
  if (before?.reason === 'acceptance' && lead.acceptedAt !== null) return true;
  if (waiting?.reason !== 'delay') return false;
  const places = [...placesOf(inputOf(campaign, 'outreach').steps).values()];
  return places.filter(({ id, step }) => isMessage(step) && id in lead.passed).length === 1;
}

/** While two others stand before the gate it does not run dry, so a campaign admits two leads at each waking. Approvals are refilled at once. */
async function needsMoreLeads(tx: Tx, campaign: Job, lead: Lead): Promise<boolean> {
  return inputOf(campaign, 'outreach').approval !== false || (await countAtGate(tx.db, lead)) < 2;
}

/** Announces a lead's new wait if it makes room for another, or changes what the campaign waits for. */
export async function tellCampaignOfWait(
  tx: Tx,
  job: Job,
  before: Waiting | null,
  isForTurn: boolean,
): Promise<void> {
  if (job.kind !== 'lead') return;
  const campaign = await lockJob(tx, job.campaignId ?? '');
  const lead = await findLead(tx.db, { jobId: job.id });
  if (!lead || lead.endedAt) return;
  const atGate = isAtGate(lead, campaign, job.waiting, isForTurn);
  if (atGate !== lead.atGate) await saveLead(tx, { ...lead, atGate });
  const waiting = (atGate && isParked(job.waiting) && (await findWaitOfLine(tx.db, lead))) || job.waiting;
  if (
    (lead.atGate && !atGate && (await needsMoreLeads(tx, campaign, lead))) ||
    movesFunnel(lead, campaign, before, job.waiting) ||
    (await changesCampaignsWait(tx, campaign, lastingReason(before), lastingReason(waiting)))
  )
    tx.announce({ type: 'lead_progress', campaignId: campaign.id });
}
