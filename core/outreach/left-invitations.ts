import { randomUUID } from 'node:crypto';
import { requestApproval } from '../actions/outcomes.js';
import { type Action, findAction } from '../actions/store/actions.js';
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
import { findContacts } from './store/contacts.js';
import { findLead, findLeadsOfPerson, type Lead } from './store/leads.js';
import { findLeftInvitation, type LeftInvitation, setWithdrawalTime } from './store/left-invitations.js';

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
  return mayHaveArrived ? action.performedAt : null;
}

/** The caller has just ended the lead, and must save it. Someone who has replied is in a conversation, and their invitation is left to its owner. */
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

/**
 * Why a left invitation must not be withdrawn now. A reply keeps it for good. A pause, or another lead that waits for its
 * acceptance, only postpones the withdrawal. It is asked before the withdrawal is queued, and again before it leaves.
 */
async function reasonToKeep(
  { db, now }: Tx,
  campaign: Job,
  { accountId, personId, contactedAt }: Lead,
): Promise<'they_replied' | 'postponed' | undefined> {
  const [contacts] = await findContacts(db, [personId], { senderIds: [], since: now });
  if (contacts?.repliedAt && contacts.repliedAt > (contactedAt?.getTime() ?? 0)) return 'they_replied';
  const leads = await findLeadsOfPerson(db, personId);
  const isInUse = leads.some((lead) => lead.accountId === accountId && !lead.endedAt);
  return isInUse || campaign.status === 'paused' ? 'postponed' : undefined;
}

/** Queues the withdrawal once its time has come. Returns how long to wait before asking again, or 0 if nothing is left to do. */
export async function withdrawIfDue(tx: Tx, leadId: string, dueAt: Date): Promise<number> {
  const seen = await findLeftInvitation(tx.db, leadId, dueAt);
  if (!seen) return 0;
  if (dueAt > tx.now) return dueAt.getTime() - tx.now.getTime();
  const { tenantId, accountId } = seen;
  const campaign = await lockJob(tx, seen.campaignId);
  const lead = await findLead(tx.db, { id: leadId });
  if (!lead?.endedAt || lead.withdrawAt?.getTime() !== dueAt.getTime()) return 0;

  const { personId } = lead;
  const { withdrawAfter, approval } = inputOf(campaign, 'outreach');
  const invitation = await findInvitation(tx.db, { accountId, personId, direction: 'out' });
  // LinkedIn's time for an invitation is not exact. One that is clearly later was sent by someone else.
  const isPending =
    invitation?.state === 'pending' && invitation.sentAt.getTime() <= lead.endedAt.getTime() + DAY;
  const reason = await reasonToKeep(tx, campaign, lead);
  const isWanted = isPending && reason !== 'they_replied';
  if (isWanted && (reason === 'postponed' || !(await hasRoomForJob(tx, accountId))))
    return Math.min(durationMs(withdrawAfter), HOUR);
  await setWithdrawalTime(tx, leadId, null);
  if (!isWanted) return 0;

  // With `sendAt`, it keeps the account's working hours and gaps, as the campaign would have.
  const request = { id: randomUUID(), tenantId, accountId, personId, options: { leadId }, sendAt: tx.now };
  const action = await queueWithdrawal(tx, request);
  if (action.id === request.id && approval === 'all') await requestApproval(tx, action, campaign.id);
  return 0;
}

/** A queued withdrawal can wait long for approval or for working hours. One that a user asked for has no lead, and always goes. */
export async function reasonToCancelWithdrawal(tx: Tx, { options }: Action): ReturnType<typeof reasonToKeep> {
  const lead = options.leadId ? await findLead(tx.db, { id: options.leadId }) : undefined;
  return lead && reasonToKeep(tx, await lockJob(tx, lead.campaignId), lead);
}

/** Plans a withdrawal again after its action was cancelled. A lead that has been resumed sees to its invitation itself. */
export async function postponeWithdrawal(tx: Tx, leadId: string): Promise<void> {
  const lead = await findLead(tx.db, { id: leadId });
  if (!lead?.endedAt || !lead.accountId || lead.withdrawAt) return;
  const { tenantId } = await lockJob(tx, lead.campaignId);
  await setWithdrawalTime(tx, leadId, tx.now);
  tx.afterCommit(
    startCommandOfLeftInvitation({ ...lead, tenantId, accountId: lead.accountId, withdrawAt: tx.now }),
  );
}
