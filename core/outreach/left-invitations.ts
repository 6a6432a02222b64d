import { randomUUID } from 'node:crypto';
import { requestApproval } from '../actions/outcomes.js';
import { findAction } from '../actions/store/actions.js';
import { queueWithdrawal } from '../actions/withdrawal.js';
import { durationMs } from '../duration.js';
import { inputOf } from '../jobs/inputs.js';
import type { StartCommand } from '../jobs/job.js';
import { hasRoomForJob } from '../jobs/start.js';
import { type Job, lockJob } from '../jobs/store/jobs.js';
import { findInvitation } from '../people/store/invitations.js';
import { priorityOf } from '../priority.js';
import type { Tx } from '../store/store.js';
import { DAY, HOUR } from '../time.js';
import type { Lead } from './store/leads.js';
import { clearWithdrawal, findLeftInvitation, type LeftInvitation } from './store/left-invitations.js';

// A lead that is stopped, skipped or fails has no workflow left to withdraw its invitation, so a small one keeps the time.

/** A lead that is resumed and stopped again can have another time, and so gets another workflow. */
export function startCommandOfLeftInvitation({
  id,
  tenantId,
  accountId,
  campaignId,
  withdrawAt,
}: LeftInvitation): StartCommand {
  const input = { leadId: id, dueAt: withdrawAt.getTime() };
  return {
    type: 'start',
    workflowId: `withdrawal-${input.leadId}-${input.dueAt}`,
    workflowType: 'leftInvitation',
    input,
    summary: 'Withdraw the invitation of a lead that ended early',
    priority: priorityOf('normal', tenantId),
    attributes: { tenantId, accountId, campaignId },
  };
}

/** The lead may end before it has noted its invitation, or while that is in doubt. */
async function invitedAtOf(tx: Tx, { invitation, invitedAt, actionId }: Lead): Promise<Date | null> {
  if (invitation) return invitation === 'sent' ? invitedAt : null;
  const action = actionId ? await findAction(tx.db, { id: actionId }) : undefined;
  const mayHaveArrived = action?.type === 'connect' && !action.error && action.status !== 'cancelled';
  return mayHaveArrived ? action.firstSentAt : null;
}

/** For a lead in hand that has just ended. One who has replied is in a conversation, and their invitation is left to its owner. */
export async function planWithdrawal(tx: Tx, campaign: Job, lead: Lead): Promise<void> {
  const { accountId, acceptedAt, status } = lead;
  if (!accountId || acceptedAt || !['stopped', 'skipped', 'failed'].includes(status)) return;
  const invitedAt = await invitedAtOf(tx, lead);
  if (!invitedAt) return;
  const withdrawAt = new Date(invitedAt.getTime() + durationMs(inputOf(campaign, 'outreach').withdrawAfter));
  lead.withdrawAt = withdrawAt;
  tx.afterCommit(
    startCommandOfLeftInvitation({ ...lead, tenantId: campaign.tenantId, accountId, withdrawAt }),
  );
}

/** Queues the withdrawal once its time has come. Returns how long to wait before asking again, or 0 if nothing is left to do. */
export async function withdrawIfDue(tx: Tx, leadId: string, dueAt: Date): Promise<number> {
  const seen = await findLeftInvitation(tx.db, leadId, dueAt);
  if (!seen) return 0;
  if (dueAt > tx.now) return dueAt.getTime() - tx.now.getTime();
  const campaign = await lockJob(tx, seen.campaignId);
  const { withdrawAfter, approval } = inputOf(campaign, 'outreach');
  if (campaign.status === 'paused' || !(await hasRoomForJob(tx, seen.accountId)))
    return Math.min(durationMs(withdrawAfter), HOUR);
  const lead = await clearWithdrawal(tx, leadId, dueAt);
  if (!lead?.endedAt) return 0;
  const { tenantId, accountId } = seen;
  const { personId } = lead;
  const invitation = await findInvitation(tx.db, { accountId, personId, direction: 'out' });
  // LinkedIn's time for an invitation is not exact. One that is clearly later was sent by someone else.
  if (invitation?.state !== 'pending' || invitation.sentAt.getTime() > lead.endedAt.getTime() + DAY) return 0;
  // With `sendAt`, it keeps the account's working hours and gaps, as the campaign would have.
  const request = { id: randomUUID(), tenantId, accountId, personId, options: { leadId }, sendAt: tx.now };
  const action = await queueWithdrawal(tx, request);
  if (action.id === request.id && approval === 'all') await requestApproval(tx, action, campaign.id);
  return 0;
}
