import { findAccount } from '../accounts/store/accounts.js';
import type { Problem } from '../errors.js';
import type { Job } from '../jobs/store/jobs.js';
import { refundSpend } from '../pacing/refund.js';
import { describePerson } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import type { AboutAction } from '../webhooks/events.js';
import { recordEvent } from '../webhooks/record-event.js';
import { hasNotLeft } from './action.js';
import type { Action } from './store/actions.js';
import { updateAction } from './store/actions.js';

export type ActionEnding =
  /** `at` is LinkedIn's own time for the write, if LinkedIn has given one. */
  | { status: 'completed'; result?: Record<string, unknown>; at?: Date }
  | { status: 'failed' | 'skipped'; error: Problem }
  | {
      status: 'cancelled';
      result?:
        | { replacedBy: string }
        | { reason: 'they_wrote'; replyId: string }
        | { reason: 'they_replied' | 'postponed' };
    };

async function about(
  tx: Tx,
  { id, type, jobId, personId, conversationId, text, stepId, options }: Action,
): Promise<AboutAction> {
  return {
    actionId: id,
    type,
    jobId,
    conversationId,
    text,
    ...(stepId && { stepId }),
    ...(options.leadId && { leadId: options.leadId }),
    person: personId ? await describePerson(tx.db, personId) : null,
  };
}

/** Ends an action and reports it. The first ending stands. One that never left gives its budget back. */
export async function endAction(tx: Tx, action: Action, ending: ActionEnding): Promise<void> {
  if (action.endedAt) return;
  const { status } = ending;
  const [result, error] = [
    ('result' in ending && ending.result) || null,
    'error' in ending ? ending.error : null,
  ];
  const performedAt = ending.status === 'completed' ? (ending.at ?? action.performedAt ?? tx.now) : null;
  await updateAction(tx, action, {
    status,
    performedAt,
    endedAt: tx.now,
    result: result && JSON.stringify(result),
    error: error && JSON.stringify(error),
  });
  if (status !== 'completed' && action.sends === 0 && action.type !== 'visit')
    await refundSpend(tx, action.accountId, action.id);
  if (status !== 'completed' && action.sends > 0 && action.type === 'connect') {
    const account = await findAccount(tx.db, action.tenantId, { id: action.accountId });
    if (account) tx.announce({ type: 'pending_invitations', memberKey: account.memberKey });
  }
  await tx.hooks.actionEnded(tx, action);
  if (performedAt)
    await recordEvent(tx, action, `action_${action.type}_completed`, {
      ...(await about(tx, action)),
      sentAt: performedAt.toISOString(),
      result,
    });
  if (status === 'cancelled' && result && 'replyId' in result)
    await recordEvent(tx, action, 'action_send_cancelled', {
      ...(await about(tx, action)),
      reason: 'they_wrote',
      message: 'They wrote first, so a scheduled message to them was not sent.',
    });
  if (error)
    await recordEvent(tx, action, `action_${action.type}_failed`, { ...(await about(tx, action)), error });
}

export async function requestApproval(tx: Tx, action: Action, campaignId: string | null): Promise<void> {
  await updateAction(tx, action, { status: 'awaiting_approval' });
  await recordEvent(tx, action, 'approval_requested', {
    ...(await about(tx, action)),
    campaignId,
  });
}

export async function leaveToOwner(tx: Tx, action: Action): Promise<void> {
  if (action.status === 'unconfirmed') return;
  await updateAction(tx, action, { status: 'unconfirmed' });
  await recordEvent(tx, action, 'action_unconfirmed', await about(tx, action));
}

/** When a job ends early, what had not left never will, and what may have left is not dropped in silence. */
export async function abandonActionsOf(tx: Tx, { id: jobId, kind, error }: Job): Promise<void> {
  if (kind !== 'action' && kind !== 'lead') return;
  const open = await tx.db
    .selectFrom('actions')
    .selectAll()
    .where('jobId', '=', jobId)
    .where('endedAt', 'is', null)
    .execute();
  for (const action of open) {
    if (!hasNotLeft(action)) await leaveToOwner(tx, action);
    else await endAction(tx, action, error ? { status: 'failed', error } : { status: 'cancelled' });
  }
}
