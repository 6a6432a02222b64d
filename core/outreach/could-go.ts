import type { Account } from '../accounts/store/accounts.js';
import { isInDoubt } from '../actions/action.js';
import { findAction } from '../actions/store/actions.js';
import { inputOf } from '../jobs/inputs.js';
import { hasEnded } from '../jobs/job.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import { classOf, type WaitReason } from '../jobs/wait-reasons.js';
import { isBannedByName } from '../people/store/do-not-contact.js';
import type { Tx } from '../store/store.js';
import { erasureHoldOf, holdOf } from './lead-holds.js';
import { findObstacleOf } from './obstacles.js';
import { isHeldForAnswer } from './questions/question.js';
import { placesOf } from './sequence.js';
import { getOutreach, getSupply, listUntaken } from './store/campaigns.js';
import { findDirectSendInDoubt } from './store/contacts.js';
import { findLead, findOpenLeads, type Lead } from './store/leads.js';
import { type Addressing, wordingFor } from './texts/lead-text.js';

// The daily sweep asks these whether a waiting lead or campaign has missed a change.

/** A no ends a lead at once. Other obstacles, such as another campaign, end it only when its next step is due. */
async function mustEndNow(tx: Tx, campaign: Job, lead: Lead): Promise<boolean> {
  if (hasEnded(campaign)) return true;
  const action = lead.actionId ? await findAction(tx.db, { id: lead.actionId }) : undefined;
  if (action && isInDoubt(action)) return false;
  const obstacle = await findObstacleOf(tx, campaign, lead);
  if (obstacle === 'do_not_contact') return isBannedByName(tx.db, lead.personId);
  return obstacle === 'has_replied' || obstacle === 'not_interested' || obstacle === 'meeting';
}

async function isStillHeld(context: Addressing): Promise<boolean> {
  if (isHeldForAnswer(context.lead) || (await holdOf(context)) || (await erasureHoldOf(context))) return true;
  const place = placesOf(context.settings.steps).get(context.lead.stepId ?? '');
  return place !== undefined && 'reason' in (await wordingFor(context, place));
}

export async function couldLeadGo(tx: Tx, job: Job, account: Account, reason: WaitReason): Promise<boolean> {
  const lead = await findLead(tx.db, { jobId: job.id });
  if (!lead?.started) return false;
  const campaign = await getJob(tx.db, lead.campaignId);
  if (await mustEndNow(tx, campaign, lead)) return true;
  if (job.status !== 'running') return false;
  const context = { tx, account, settings: inputOf(campaign, 'outreach'), lead };
  switch (reason) {
    case 'paused':
      return campaign.status === 'running';
    case 'acceptance':
      return lead.acceptedAt !== null;
    case 'answer':
      return lead.questions[lead.stepId ?? '']?.outcome !== undefined;
    case 'away':
      return (await holdOf(context))?.reason !== 'away';
    case 'held':
      return !(await isStillHeld(context));
    default:
      return false;
  }
}

/** A lead also waits while it is unknown whether a direct message to its person arrived. */
export async function isHeldByOwnersMessage(tx: Tx, job: Job): Promise<boolean> {
  const lead = await findLead(tx.db, { jobId: job.id });
  return lead !== undefined && (await findDirectSendInDoubt(tx.db, lead.personId)) !== undefined;
}

export async function couldCampaignGo({ db }: Tx, campaign: Job, reason: WaitReason): Promise<boolean> {
  const outreach = await getOutreach(db, campaign.id);
  if (reason === 'no_sender') return outreach.senderIds.length > 0;
  if (reason === 'no_leads') {
    const expectsMore = inputOf(campaign, 'outreach').keepOpen || (await getSupply(db, outreach)).isGrowing;
    const hasNewRows = (await listUntaken(db, outreach, { limit: 1 })).rows.length > 0;
    return !expectsMore || hasNewRows;
  }
  // A campaign shows these waits only on behalf of its leads.
  const isOfLeads = reason === 'leads' || reason === 'leads_paused' || classOf(reason) === 'sequence';
  return isOfLeads && (await findOpenLeads(db, campaign.id)).length === 0;
}
