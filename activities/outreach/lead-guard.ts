import { hasNotLeft, isContact, isInDoubt } from '../../core/actions/action.js';
import type { Action } from '../../core/actions/store/actions.js';
import { inputOf } from '../../core/jobs/inputs.js';
import { hasEnded } from '../../core/jobs/job.js';
import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import { companyKeysOf, goesByCompany } from '../../core/outreach/colleagues.js';
import { editOf, isLeftBehind, isOvertaken, lacksApproval } from '../../core/outreach/lead-actions.js';
import { doubtOf, erasureHoldOf, holdOf } from '../../core/outreach/lead-holds.js';
import { ticketOf } from '../../core/outreach/lead-ticket.js';
import { findObstacleOf } from '../../core/outreach/obstacles.js';
import type { LeadEnding, OutreachSettings, PersonHold } from '../../core/outreach/outreach.js';
import { findLead, type Lead, saveLead } from '../../core/outreach/store/leads.js';
import type { ErasedMention } from '../../core/outreach/texts/template.js';
import type { CampaignPace } from '../../core/pacing/pace.js';
import { lockPerson } from '../../core/people/store/people.js';
import type { Ticket } from '../../core/queue/entry.js';
import type { ActionContext } from '../actions/handler.js';
import type { Locked } from '../jobs/lock.js';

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
  return lead && { ...locked, campaign, settings: inputOf(campaign, 'outreach'), lead };
}

/** Whatever ends a lead wherever it stands: a reply, a ban, an outcome, the owner's own message, another campaign. */
async function interruptionOf({ tx, campaign, lead }: LeadContext): Promise<LeadEnding | undefined> {
  const [reason, { contactedAt }] = [await findObstacleOf(tx, campaign, lead), lead];
  if (reason === 'has_replied' && contactedAt) return { status: 'replied' };
  const wasStopped = contactedAt || reason === 'owner_wrote' || reason === 'stopped_by_owner';
  return reason && { status: wasStopped ? 'stopped' : 'skipped', reason };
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

export type Standstill = { until: number | null } & (
  | { reason: 'paused' | 'verifying' | 'unconfirmed' | PersonHold }
  | ErasedMention
);

/** Why the lead must wait wherever it stands, if it must: a pause, something that its person did, an erasure, or the owner's own message in doubt. */
export async function standstillOf(
  context: LeadContext,
  action: Action | undefined,
): Promise<Standstill | undefined> {
  const { job, campaign, lead } = context;
  if (job.status === 'paused' || campaign.status === 'paused') return { reason: 'paused', until: null };
  // Once nothing is left to send, there is nothing to hold back.
  if (lead.stepId === null || (action && !hasNotLeft(action))) return undefined;
  return (await holdOf(context)) ?? (await erasureHoldOf(context)) ?? doubtOf(context);
}

export async function mayGoOn(context: LeadContext, action: Action | undefined): Promise<boolean> {
  return !(await standstillOf(context, action)) && !(await stopOf(context, action));
}

/** The pace and the place in the queue with which a lead may go on with its action, unless it may not. */
export async function paceForLeadsAction(
  locked: ActionContext,
): Promise<{ pace: CampaignPace; ticket: Ticket } | undefined> {
  const [context, { action }] = [await lockLead(locked), locked];
  if (context?.lead.actionId !== action.id || !(await mayGoOn(context, action))) return undefined;
  const { lead, settings } = context;
  const isOutdated =
    isOvertaken(lead, action) || isLeftBehind(lead, action) || lacksApproval(settings, action);
  if (isOutdated || (await editOf(context, action))) return undefined;
  return { pace: settings.pace, ticket: ticketOf(settings, lead) };
}

/** Asked in the transaction that commits a write, after the threads have been read again. */
export async function mayWriteToLead(locked: ActionContext): Promise<boolean> {
  const [context, { tx, action }] = [await lockLead(locked), locked];
  if (!context) return false;
  // Two campaigns on different accounts can reach one person at the same moment.
  await lockPerson(tx, context.lead.personId);
  if (!(await paceForLeadsAction(locked))) return false;
  const { lead, settings } = context;
  // Under the campaign's lock, so two senders cannot both take a company's last place.
  const companyKeys = goesByCompany(settings) ? await companyKeysOf(tx.db, lead) : null;
  if (isContact(action.type) && (!lead.contactedAt || companyKeys))
    await saveLead(tx, { ...lead, companyKeys, contactedAt: lead.contactedAt ?? tx.now });
  return true;
}
