import { randomUUID } from 'node:crypto';
import { type ActionType, hasNotLeft, LONGEST_TEXT, longestNote } from '../../domain/action.js';
import { type Place, variantFor } from '../../domain/outreach/sequence.js';
import { type Rendered, render, type Values, valuesOf } from '../../domain/outreach/template.js';
import { type Action, createAction, requestApproval, updateAction } from '../../store/actions.js';
import { getPerson } from '../../store/people.js';
import { findProfile } from '../../store/profiles.js';
import { type LeadEnding, noteOnTimeline } from '../../store/prospects.js';
import type { LeadContext } from './lead-guard.js';

export const ACTION_OF = {
  visit: 'visit',
  follow: 'follow',
  like: 'like',
  invite: 'connect',
  message: 'send',
  withdraw: 'withdraw',
} as const satisfies Record<string, ActionType>;

export async function valuesFor({ tx, account, prospect }: LeadContext): Promise<Values> {
  const [person, stored] = [
    await getPerson(tx.db, prospect.personId),
    await findProfile(tx.db, prospect.personId),
  ];
  return valuesOf(prospect.lead, person, stored?.profile, account.name);
}

export type Wording = (Rendered | { text: null }) & { variant: string | null };

export async function wordingFor(context: LeadContext, place: Place): Promise<Wording> {
  const variant = variantFor(place, String(context.prospect.leadSeq));
  if (!variant) return { text: null, variant: null };
  const longest = place.step.type === 'invite' ? longestNote(context.account) : LONGEST_TEXT.send;
  return { ...render(variant.text, await valuesFor(context), longest), variant: variant.name };
}

/** With no place, this is the withdrawal of an invitation that has gone unanswered. */
export async function beginAction(
  context: LeadContext,
  type: ActionType,
  place?: Place,
  wording?: Pick<Action, 'text' | 'variant'>,
): Promise<Action> {
  const { tx, job, account, prospect, settings } = context;
  const options = place?.step.type === 'invite' ? { onNoteLimit: place.step.onNoteLimit } : {};
  const action = await createAction(tx, {
    id: randomUUID(),
    tenantId: job.tenantId,
    accountId: account.id,
    jobId: job.id,
    personId: prospect.personId,
    type,
    stepId: place?.id,
    options,
    ...wording,
  });
  prospect.actionId = action.id;
  if (settings.approval === 'all' || (settings.approval && action.text))
    await requestApproval(tx, action, prospect.campaignId);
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
  if (context.settings.approval && text)
    await requestApproval(context.tx, action, context.prospect.campaignId);
}

/** Notes how an action ended, and gives the lead's own ending if it cannot go on. */
export function takeResult(
  { tx, prospect }: LeadContext,
  { id, type, status, error, stepId, endedAt }: Action,
): LeadEnding | undefined {
  const isDone = status === 'completed';
  noteOnTimeline(tx, prospect, {
    what: `${type}: ${error?.code ?? status}`,
    actionId: id,
    stepId: stepId ?? undefined,
  });
  prospect.actionId = null;
  if (type === 'visit' && isDone) prospect.profileRead = true;
  if (type === 'withdraw' && isDone) prospect.invitation = 'withdrawn';
  if (
    type === 'connect' &&
    (isDone || (error?.code === 'already_pending' && prospect.invitation !== 'sent'))
  ) {
    [prospect.invitation, prospect.invitedAt] = [isDone ? 'sent' : 'found', endedAt];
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
