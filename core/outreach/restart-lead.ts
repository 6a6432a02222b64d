import { randomUUID } from 'node:crypto';
import { findAction } from '../actions/store/actions.js';
import { AndanteError, forPrograms } from '../errors.js';
import { reopenCampaign } from '../jobs/start.js';
import { setJobStatus } from '../jobs/status.js';
import { type Job, lockJob, updateJob } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';
import { createLeadJob } from './create.js';
import { hasReachedEnd, noteOnTimeline } from './lead-ending.js';
import { releaseHold } from './lead-holds.js';
import { mayChangeSender } from './lead-state.js';
import { findObstacleOf } from './obstacles.js';
import { LEAD_REASONS, type LeadReason } from './outreach.js';
import { chooseSender, withNewSender } from './senders.js';
import { closeQueue, getOutreach } from './store/campaigns.js';
import { findContacts } from './store/contacts.js';
import type { Lead } from './store/leads.js';
import { demoteDuplicates, noteResumption, saveLead } from './store/leads.js';

/** Gives a lead that has ended a new job, which goes on from its place. The caller must save the lead. */
export async function restartLead(tx: Tx, campaign: Job, lead: Lead): Promise<void> {
  const action = lead.actionId ? await findAction(tx.db, { id: lead.actionId }) : undefined;
  if (action?.status === 'unconfirmed')
    throw new AndanteError(
      'conflict',
      "The lead's last action may have been sent.",
      forPrograms(
        `Settle it first, with POST /api/actions/${action.id}/settle.`,
        'First mark it as sent or as not sent.',
        'approvals',
      ),
    );
  lead.actionId = action?.status === 'completed' ? action.id : null;
  const { senderIds } = await getOutreach(tx.db, campaign.id);
  if (mayChangeSender(lead) && !senderIds.includes(lead.accountId ?? ''))
    Object.assign(lead, withNewSender(campaign, lead, await chooseSender(tx, campaign.id, lead)));
  if (!lead.accountId)
    throw new AndanteError('conflict', LEAD_REASONS.sender_deleted, 'Put them in a new campaign.');
  await demoteDuplicates(tx, lead);
  const jobId = randomUUID();
  await createLeadJob(tx, campaign, jobId, lead.accountId);
  Object.assign(lead, {
    jobId,
    status: 'active',
    reason: null,
    message: null,
    started: false,
    endedAt: null,
    withdrawAt: null,
  });
  updateJob(tx, campaign, { done: campaign.done - 1 });
  await runAgain(tx, campaign);
}

/** Starts a completed campaign's workflow again. The caller must hold the campaign's lock. */
export function reopen(tx: Tx, campaign: Job): Promise<void> {
  return reopenCampaign(tx, campaign, 'Outreach, opened again after it had completed');
}

/** A completed campaign runs again for the leads that the owner gives it now, and not for what its list has gained meanwhile. */
export async function runAgain(tx: Tx, campaign: Job): Promise<void> {
  if (campaign.status !== 'completed') return;
  await closeQueue(tx, campaign.id);
  await reopen(tx, campaign);
}

/** Null if they have never written to the tenant. */
export async function findLastReply({ db, now }: Tx, personId: string): Promise<Date | null> {
  const [contacts] = await findContacts(db, [personId], { senderIds: [], since: now });
  return contacts?.repliedAt ? new Date(contacts.repliedAt) : null;
}

const HAS_REPLIED = new AndanteError(
  'conflict',
  'They have replied, so the campaign writes to them again only if you confirm it.',
  forPrograms(
    'Read what they wrote. To continue anyway, resume with `afterReply: true`.',
    'Read what they wrote, and then resume the lead.',
    'inbox',
  ),
);

const NOT_INTERESTED = new AndanteError(
  'conflict',
  `The lead cannot continue. ${LEAD_REASONS.not_interested}`,
  forPrograms(
    'If they have changed their mind, clear their outcome with PATCH /api/people/{id} first.',
    'If they have changed their mind, clear their outcome first.',
    'people',
  ),
);

const HAS_MEETING = new AndanteError(
  'conflict',
  `The lead cannot be retried. ${LEAD_REASONS.meeting}`,
  'To continue the sequence anyway, resume the lead.',
);

const refusalFor = (obstacle: LeadReason): AndanteError =>
  new AndanteError(
    obstacle === 'do_not_contact' ? obstacle : 'conflict',
    `The lead cannot continue. ${LEAD_REASONS[obstacle]}`,
    'Change the list or the campaign setting that excludes them, and then resume the lead.',
  );

/** Refuses a retry that the person's outcome would end at once, or of a lead that would be skipped again. */
export async function assertCanRetry(tx: Tx, campaign: Job, lead: Lead): Promise<void> {
  const obstacle = await findObstacleOf(tx, campaign, lead);
  if (obstacle === 'not_interested') throw NOT_INTERESTED;
  if (obstacle === 'meeting') throw HAS_MEETING;
  if (obstacle && lead.status === 'skipped') throw refusalFor(obstacle);
}

async function bringBack(tx: Tx, campaign: Job, lead: Lead): Promise<void> {
  if (hasReachedEnd(lead))
    throw new AndanteError(
      'conflict',
      'The lead has reached the end of its sequence.',
      'Write to them yourself, or put them in a new campaign.',
    );
  await restartLead(tx, campaign, lead);
  const obstacle = await findObstacleOf(tx, campaign, lead);
  if (obstacle) throw refusalFor(obstacle);
  noteOnTimeline(tx, lead, { what: 'resumed' });
}

/** Lets a lead go on from its place, whether it is paused or has been ended. The caller must hold the locks of its job and its campaign. */
export async function resumeLead(
  tx: Tx,
  campaign: Job,
  lead: Lead,
  { afterReply }: { afterReply: boolean },
): Promise<void> {
  const obstacle = await findObstacleOf(tx, campaign, lead);
  if (obstacle === 'not_interested') throw NOT_INTERESTED;
  const hasReplied = lead.status === 'replied' || obstacle === 'has_replied';
  if (hasReplied && !afterReply) throw HAS_REPLIED;
  // Only as far as the owner can have read: a reply that has yet to be synced still stops the lead.
  if (hasReplied) lead.repliesSeenThrough = await findLastReply(tx, lead.personId);
  if (hasReplied || lead.endedAt) await noteResumption(tx, lead);
  if (hasReplied || lead.status === 'held') await releaseHold(tx, lead);
  if (lead.endedAt) await bringBack(tx, campaign, lead);
  await saveLead(tx, lead);
  const job = await lockJob(tx, lead.jobId ?? '');
  await setJobStatus(tx, job, 'running');
  tx.announce({ type: 'lead_progress', campaignId: campaign.id });
}
