import { randomUUID } from 'node:crypto';
import type { ActionType } from '../actions/action.js';
import { hasNotLeft } from '../actions/action.js';
import { requestApproval } from '../actions/outcomes.js';
import type { Action } from '../actions/store/actions.js';
import { createAction, updateAction } from '../actions/store/actions.js';
import type { Tx } from '../store/store.js';
import { noteOnTimeline } from './lead-ending.js';
import type { Addressing, Wording } from './lead-text.js';
import { wordingFor } from './lead-text.js';
import type { Place } from './sequence.js';
import { placesOf } from './sequence.js';
import type { Lead } from './store/leads.js';

/** With no place, this is the withdrawal of an invitation that has gone unanswered. */
export async function beginAction(
  { tx, account, settings, lead }: Addressing,
  type: ActionType,
  place?: Place,
  wording?: Pick<Action, 'text' | 'variant'>,
): Promise<Action> {
  const action = await createAction(tx, {
    id: randomUUID(),
    tenantId: account.tenantId,
    accountId: account.id,
    jobId: lead.jobId ?? '',
    personId: lead.personId,
    type,
    stepId: place?.id,
    options: place?.step.type === 'invite' ? { onNoteLimit: place.step.onNoteLimit } : {},
    ...wording,
  });
  lead.actionId = action.id;
  if (settings.approval === 'all' || (settings.approval && action.text))
    await requestApproval(tx, action, lead.campaignId);
  return action;
}

/** Brings an edit to a text that has neither left nor been approved. Gives the reason if the text can no longer be made. */
export async function followEdits(
  context: Addressing,
  action: Action,
): Promise<Extract<Wording, { reason: string }> | undefined> {
  const { tx, settings, lead } = context;
  const place = placesOf(settings.steps).get(action.stepId ?? '');
  if (!place || !hasNotLeft(action) || action.sends > 0 || action.options.settledText) return undefined;
  const wording = await wordingFor(context, place);
  if ('reason' in wording) return wording;
  if (wording.text === action.text) return undefined;
  await updateAction(tx, action, { text: wording.text, variant: wording.variant });
  if (settings.approval && wording.text) await requestApproval(tx, action, lead.campaignId);
  return undefined;
}

/** Notes on the lead in hand, once, how its action ended. */
export function noteResult(tx: Tx, lead: Lead, { id, type, status, error, stepId, endedAt }: Action): void {
  if (!endedAt || lead.timeline.some(({ actionId }) => actionId === id)) return;
  const isDone = status === 'completed';
  noteOnTimeline(tx, lead, {
    what: `${type}: ${error?.code ?? status}`,
    actionId: id,
    stepId: stepId ?? undefined,
  });
  if (type === 'visit' && isDone) lead.profileRead = true;
  if (type === 'withdraw' && isDone) lead.invitation = 'withdrawn';
  if (type === 'connect' && (isDone || (error?.code === 'already_pending' && lead.invitation !== 'sent')))
    [lead.invitation, lead.invitedAt] = [isDone ? 'sent' : 'found', endedAt];
}
