import type { OutreachSettings } from '../../domain/outreach/outreach.js';
import { findObstacles, hasOwnerWritten } from '../../store/eligibility.js';
import { type Job, lockJob } from '../../store/jobs.js';
import { lockPerson } from '../../store/people.js';
import { findProspect, type LeadEnding, type Prospect, saveProspect } from '../../store/prospects.js';
import type { ActionContext } from '../actions/deed.js';
import type { LockedWithAccount } from '../engine/task.js';

/** A lead with its sender and its campaign, locked in that order: account, lead's job, campaign. */
export interface LeadContext extends LockedWithAccount {
  campaign: Job;
  settings: OutreachSettings;
  prospect: Prospect;
}

/** Nothing if the person has been erased. */
export async function openLead(locked: LockedWithAccount): Promise<LeadContext | undefined> {
  const campaign = await lockJob(locked.tx, locked.job.campaignId ?? '');
  const prospect = await findProspect(locked.tx.db, { jobId: locked.job.id });
  return prospect && { ...locked, campaign, settings: campaign.input as OutreachSettings, prospect };
}

/** Whatever ends a lead wherever it stands: a reply, a ban, the owner's own message, another campaign. */
export async function interruptionOf({
  tx,
  account,
  campaign,
  settings,
  prospect,
}: LeadContext): Promise<LeadEnding | undefined> {
  const approach = {
    tenantId: campaign.tenantId,
    campaignId: campaign.id,
    senderIds: [account.id],
    settings,
    now: tx.now,
  };
  const reason = (await findObstacles(tx.db, approach, [prospect.personId], prospect)).get(prospect.personId);
  if (reason === 'has_replied' && prospect.contactedAt) return { status: 'replied' };
  if (reason) return { status: prospect.contactedAt ? 'stopped' : 'skipped', reason };
  return (await hasOwnerWritten(tx.db, prospect)) ? { status: 'stopped', reason: 'owner_wrote' } : undefined;
}

/** Asked in the transaction that commits a write, after the thread has been read again. */
export async function mayWriteToLead(context: ActionContext): Promise<boolean> {
  const lead = await openLead(context);
  if (lead?.campaign.status !== 'running') return false;
  // Two campaigns on different accounts can reach one person at the same moment.
  await lockPerson(lead.tx, lead.prospect.personId);
  if (await interruptionOf(lead)) return false;
  if (!lead.prospect.contactedAt && context.action.type !== 'withdraw')
    await saveProspect(lead.tx, { ...lead.prospect, contactedAt: lead.tx.now });
  return true;
}
