import { isInDoubt } from '../../core/actions/action.js';
import type { Action } from '../../core/actions/store/actions.js';
import { hasEnded } from '../../core/jobs/job.js';
import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import { followEdits } from '../../core/outreach/lead-actions.js';
import type { LeadEnding, OutreachSettings } from '../../core/outreach/outreach.js';
import { findObstacles, hasOwnerWritten } from '../../core/outreach/store/eligibility.js';
import { findLead, type Lead, saveLead } from '../../core/outreach/store/leads.js';
import type { CampaignPace } from '../../core/pacing/pace.js';
import { lockPerson } from '../../core/people/store/people.js';
import type { ActionContext } from '../actions/handler.js';
import type { Locked } from '../jobs/lock.js';
import type { Stale } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';

/** A lead with its sender and its campaign, locked in that order: account, lead's job, campaign. */
export interface LeadContext extends Locked {
  campaign: Job;
  settings: OutreachSettings;
  lead: Lead;
}

/** Nothing if the person has been erased. */
export async function lockLead(locked: Locked): Promise<LeadContext | undefined> {
  const campaign = await lockJob(locked.tx, locked.job.campaignId ?? '');
  const lead = await findLead(locked.tx.db, { jobId: locked.job.id });
  return lead && { ...locked, campaign, settings: campaign.input as OutreachSettings, lead };
}

/** Whatever ends a lead wherever it stands: a reply, a ban, the owner's own message, another campaign. */
async function interruptionOf({
  tx,
  account,
  campaign,
  settings,
  lead,
}: LeadContext): Promise<LeadEnding | undefined> {
  const approach = {
    tenantId: campaign.tenantId,
    campaignId: campaign.id,
    senderIds: [account.id],
    settings,
    now: tx.now,
  };
  const reason = (await findObstacles(tx.db, approach, [lead.personId], lead)).get(lead.personId);
  if (reason === 'has_replied' && lead.contactedAt) return { status: 'replied' };
  if (reason) return { status: lead.contactedAt ? 'stopped' : 'skipped', reason };
  return (await hasOwnerWritten(tx.db, lead)) ? { status: 'stopped', reason: 'owner_wrote' } : undefined;
}

/** How the lead must end now, if it must. A write in doubt is looked for first, so that the record of what was sent is true. */
export async function stopOf(
  context: LeadContext,
  action: Action | undefined,
): Promise<LeadEnding | undefined> {
  const { campaign, lead } = context;
  if (lead.endedAt) return { status: lead.status as LeadEnding['status'] };
  if (hasEnded(campaign)) return { status: 'stopped', reason: 'campaign_ended' };
  return action && isInDoubt(action) ? undefined : interruptionOf(context);
}

export const isPaused = ({ job, campaign }: LeadContext): boolean =>
  job.status === 'paused' || campaign.status === 'paused';

/** The pace at which a lead may go on with its action, unless it may not. */
export async function paceForLeadsAction(locked: ActionContext): Promise<CampaignPace | Stale> {
  const [context, { action }] = [await lockLead(locked), locked];
  if (context?.lead.actionId !== action.id || isPaused(context) || (await stopOf(context, action)))
    return STALE;
  return (await followEdits(context, action)) ? STALE : context.settings.pace;
}

/** Asked in the transaction that commits a write, after the thread has been read again. */
export async function mayWriteToLead(context: ActionContext): Promise<boolean> {
  const opened = await lockLead(context);
  if (opened?.campaign.status !== 'running') return false;
  // Two campaigns on different accounts can reach one person at the same moment.
  await lockPerson(opened.tx, opened.lead.personId);
  if (await interruptionOf(opened)) return false;
  if (!opened.lead.contactedAt && context.action.type !== 'withdraw')
    await saveLead(opened.tx, { ...opened.lead, contactedAt: opened.tx.now });
  return true;
}
