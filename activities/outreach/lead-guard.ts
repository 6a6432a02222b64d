import { type Job, lockJob } from '../../core/jobs/store/jobs.js';
import type { LeadEnding, OutreachSettings } from '../../core/outreach/outreach.js';
import { findObstacles, hasOwnerWritten } from '../../core/outreach/store/eligibility.js';
import { findLead, type Lead, saveLead } from '../../core/outreach/store/leads.js';
import { lockPerson } from '../../core/people/store/people.js';
import type { ActionContext } from '../actions/deed.js';
import type { LockedWithAccount } from '../engine/task.js';

/** A lead with its sender and its campaign, locked in that order: account, lead's job, campaign. */
export interface LeadContext extends LockedWithAccount {
  campaign: Job;
  settings: OutreachSettings;
  lead: Lead;
}

/** Nothing if the person has been erased. */
export async function openLead(locked: LockedWithAccount): Promise<LeadContext | undefined> {
  const campaign = await lockJob(locked.tx, locked.job.campaignId ?? '');
  const lead = await findLead(locked.tx.db, { jobId: locked.job.id });
  return lead && { ...locked, campaign, settings: campaign.input as OutreachSettings, lead };
}

/** Whatever ends a lead wherever it stands: a reply, a ban, the owner's own message, another campaign. */
export async function interruptionOf({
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

/** Asked in the transaction that commits a write, after the thread has been read again. */
export async function mayWriteToLead(context: ActionContext): Promise<boolean> {
  const opened = await openLead(context);
  if (opened?.campaign.status !== 'running') return false;
  // Two campaigns on different accounts can reach one person at the same moment.
  await lockPerson(opened.tx, opened.lead.personId);
  if (await interruptionOf(opened)) return false;
  if (!opened.lead.contactedAt && context.action.type !== 'withdraw')
    await saveLead(opened.tx, { ...opened.lead, contactedAt: opened.tx.now });
  return true;
}
