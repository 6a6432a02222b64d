import { randomUUID } from 'node:crypto';
import { isDown } from '../accounts/holds.js';
import type { Account } from '../accounts/store/accounts.js';
import { endJob } from '../jobs/ending.js';
import { hasEnded } from '../jobs/job.js';
import type { Job } from '../jobs/store/jobs.js';
import { lockJob } from '../jobs/store/jobs.js';
import { wakeJob } from '../jobs/wake.js';
import type { Tx } from '../store/store.js';
import { createLeadJob } from './create.js';
import { endLead, noteOnTimeline } from './lead-ending.js';
import { findLead, findOpenLeads, saveLead } from './store/leads.js';

/** Gives a lead that nobody has approached to another sender, as a new job. Takes its job and its campaign locked. */
export async function moveToSender(tx: Tx, campaign: Job, job: Job, accountId: string): Promise<void> {
  const lead = await findLead(tx.db, { jobId: job.id });
  if (!lead) return;
  const jobId = randomUUID();
  await createLeadJob(tx, campaign, jobId, accountId);
  noteOnTimeline(tx, lead, { what: 'moved to another sender' });
  const ofSender = { profileRead: false, invitation: null, invitedAt: null, actionId: null };
  await saveLead(tx, {
    ...lead,
    ...ofSender,
    accountId,
    jobId,
    started: false,
    atGate: true,
    status: 'active',
    reason: null,
    message: null,
  });
  await endJob(tx, job, { status: 'cancelled' });
  wakeJob(tx, job);
  wakeJob(tx, campaign);
}

/** Those that can work, unless none can: the leads then say what they wait for. */
export function workingSenders(senders: readonly Account[]): readonly Account[] {
  const working = senders.filter((sender) => !sender.paused && !isDown(sender));
  return working.length > 0 ? working : senders;
}

/** Takes a sender out of a locked campaign that has others. Its uncontacted leads go to them, and the rest end. */
export async function releaseLeadsOf(
  tx: Tx,
  campaign: Job,
  accountId: string,
  others: readonly Account[],
): Promise<void> {
  const takers = workingSenders(others);
  const own = (await findOpenLeads(tx.db, campaign.id)).filter((open) => open.accountId === accountId);
  for (const [index, { jobId }] of own.entries()) {
    const [job, lead] = [await lockJob(tx, jobId), await findLead(tx.db, { jobId })];
    const taker = takers[index % takers.length];
    if (taker && lead && !lead.contactedAt && !hasEnded(campaign))
      await moveToSender(tx, campaign, job, taker.id);
    else if (lead) await endLead(tx, campaign, lead, { status: 'stopped', reason: 'sender_deleted' });
  }
}
