import { randomUUID } from 'node:crypto';
import { type ActionType, hasNotLeft } from '../../core/actions/action.js';
import { requestApproval } from '../../core/actions/outcomes.js';
import { type Action, createAction, updateAction } from '../../core/actions/store/actions.js';
import { noteOnTimeline } from '../../core/outreach/lead-ending.js';
import type { LeadEnding } from '../../core/outreach/outreach.js';
import type { Place } from '../../core/outreach/sequence.js';
import type { LeadContext } from './lead-guard.js';

export const ACTION_OF = {
  visit: 'visit',
  follow: 'follow',
  like: 'like',
  invite: 'connect',
  message: 'send',
  withdraw: 'withdraw',
} as const satisfies Record<string, ActionType>;

/** With no place, this is the withdrawal of an invitation that has gone unanswered. */
export async function beginAction(
  context: LeadContext,
  type: ActionType,
  place?: Place,
  wording?: Pick<Action, 'text' | 'variant'>,
): Promise<Action> {
  const { tx, job, account, lead, settings } = context;
  const options = place?.step.type === 'invite' ? { onNoteLimit: place.step.onNoteLimit } : {};
  const action = await createAction(tx, {
    id: randomUUID(),
    tenantId: job.tenantId,
    accountId: account.id,
    jobId: job.id,
    personId: lead.personId,
    type,
    stepId: place?.id,
    options,
    ...wording,
  });
  lead.actionId = action.id;
  if (settings.approval === 'all' || (settings.approval && action.text))
    await requestApproval(tx, action, lead.campaignId);
  return action;
}

/** An edit to the campaign reaches a text that has neither left nor been approved. */
export function followsEdits(action: Action): boolean {
  return hasNotLeft(action) && action.sends === 0 && !action.options.settledText;
}

export async function reword(
  context: LeadContext,
  action: Action,
  { text, variant }: Pick<Action, 'text' | 'variant'>,
): Promise<void> {
  if (text === action.text) return;
  await updateAction(context.tx, action, { text, variant });
  if (context.settings.approval && text) await requestApproval(context.tx, action, context.lead.campaignId);
}

/** Notes how an action ended, and gives the lead's own ending if it cannot go on. */
export function takeResult(
  { tx, lead }: LeadContext,
  { id, type, status, error, stepId, endedAt }: Action,
): LeadEnding | undefined {
  const isDone = status === 'completed';
  noteOnTimeline(tx, lead, {
    what: `${type}: ${error?.code ?? status}`,
    actionId: id,
    stepId: stepId ?? undefined,
  });
  lead.actionId = null;
  if (type === 'visit' && isDone) lead.profileRead = true;
  if (type === 'withdraw' && isDone) lead.invitation = 'withdrawn';
  if (type === 'connect' && (isDone || (error?.code === 'already_pending' && lead.invitation !== 'sent'))) {
    [lead.invitation, lead.invitedAt] = [isDone ? 'sent' : 'found', endedAt];
  }
  if (stepId === null) return { status: 'not_accepted' };
  if (status === 'cancelled') return { status: 'stopped', reason: 'rejected' };
  if (error?.code === 'do_not_contact' || error?.code === 'erased')
    return { status: 'stopped', reason: 'do_not_contact' };
  if (error?.code === 'profile_not_accessible') return { status: 'skipped', reason: 'profile_hidden' };
  // The sequence can do without a like or a follow, but not without its words.
  return status === 'failed' && (type === 'connect' || type === 'send')
    ? { status: 'failed', reason: 'action_failed', message: error?.message }
    : undefined;
}
