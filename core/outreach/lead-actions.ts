import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { ActionOptions, ActionType, Draft } from '../actions/action.js';
import { hasNotLeft } from '../actions/action.js';
import { endAction, requestApproval } from '../actions/outcomes.js';
import type { Action } from '../actions/store/actions.js';
import { createAction, updateAction } from '../actions/store/actions.js';
import { draftOf } from '../actions/words.js';
import { AndanteError } from '../errors.js';
import { originTokenOf } from './origin-token.js';
import type { OutreachSettings } from './outreach.js';
import type { Place } from './sequence.js';
import { placesOf } from './sequence.js';
import type { Lead } from './store/leads.js';
import type { Addressing, Wordable, Wording } from './texts/lead-text.js';
import { wordingFor, writingTo } from './texts/lead-text.js';
import { type ApproversWords, keptWords } from './texts/rewrites.js';
import { variantDigestOf } from './variant-results.js';

const ACCEPTED_MEANWHILE = new AndanteError(
  'already_connected',
  'They have accepted, so nothing was withdrawn.',
  'No action is needed.',
);

const needsApproval = ({ approval }: OutreachSettings, { text }: Action): boolean =>
  approval === 'all' || (approval && Boolean(text));

type Text = Exclude<Wording, { reason: string }>;

/** What goes to the person beside the text, and so is approved with it. */
function enclosuresOf(
  { step }: Place,
  { subject }: ApproversWords,
): Pick<ActionOptions, 'inmail' | 'attachmentIds'> {
  return {
    inmail: step.type === 'inmail' ? { subject: subject ?? null } : undefined,
    attachmentIds: step.type === 'message' && step.attachments?.length ? step.attachments : undefined,
  };
}

/** With no place, this is the withdrawal of an invitation that has gone unanswered. */
async function beginAction(
  context: Addressing,
  type: ActionType,
  place?: Place,
  words?: Text,
): Promise<Action> {
  const { tx, account, settings, lead } = context;
  const kept =
    place && lead.rewrites[place.id] ? keptWords(lead.rewrites, await writingTo(context), place) : {};
  const hasKeptWords = Object.keys(kept).length > 0;
  const { text, subject } = { ...words, ...kept };
  const action = await createAction(tx, {
    id: randomUUID(),
    tenantId: account.tenantId,
    accountId: account.id,
    jobId: lead.jobId ?? '',
    personId: lead.personId,
    type,
    stepId: place?.id,
    originToken: place && originTokenOf(lead, place.id),
    text,
    variant: text ? words?.variant : null,
    variantDigest: place && words && variantDigestOf(place.step, words.variant),
    options: place &&
      words && {
        ...enclosuresOf(place, { subject }),
        draft: hasKeptWords ? draftFrom(place, words) : undefined,
      },
  });
  lead.actionId = action.id;
  // An approver's edit was written for one sender and one moment, so it always needs approval again.
  if (hasKeptWords || needsApproval(settings, action)) await requestApproval(tx, action, lead.campaignId);
  return action;
}

/** A text that cannot be made has a draft too, so that `keepApproved` can let an approved text go in its place. */
export function draftFrom(place: Place, wording: Wording): Draft {
  if ('reason' in wording) return { text: wording.reason, subject: null, attachmentIds: [] };
  return draftOf({ text: wording.text, options: enclosuresOf(place, wording) });
}

/**
 * The last check of a text that has not left, approved or not. Returns what the step, the lead's row and their profile make of it
 * now, or why it can no longer be made. Returns nothing if they still give the draft that the action came from.
 */
export async function editOf(context: Wordable, action: Action): Promise<Wording | undefined> {
  const place = placesOf(context.settings.steps).get(action.stepId ?? '');
  if (!place || !hasNotLeft(action) || action.sends > 0) return undefined;
  const wording = await wordingFor(context, place);
  const regainsNote =
    action.text === null && place.step.type === 'invite' && place.step.onNoteLimit === 'hold';
  const isUnseen = action.status === 'queued' && !action.options.settledText;
  if (regainsNote && isUnseen && 'text' in wording && wording.text !== null) return wording;
  return isDeepStrictEqual(draftFrom(place, wording), draftOf(action)) ? undefined : wording;
}

/** It was queued before the campaign came to ask for approval. */
export function lacksApproval(settings: OutreachSettings, action: Action): boolean {
  return (
    action.status === 'queued' &&
    action.sends === 0 &&
    !action.options.settledText &&
    needsApproval(settings, action)
  );
}

/** An edit has taken the lead off this action's step, and the action can still be held back. */
export function isLeftBehind({ stepId }: Lead, action: Action): boolean {
  return action.stepId !== null && action.stepId !== stepId && hasNotLeft(action);
}

/** The withdrawal of an invitation that has been accepted after all. */
export function isOvertaken({ acceptedAt }: Lead, action: Action): boolean {
  return action.type === 'withdraw' && acceptedAt !== null && hasNotLeft(action);
}

/** Returns the lead's action, creating it if needed, or why its text cannot be made. An approval covers one text, so a changed text gets a new action. */
export async function draftAction(
  context: Addressing,
  type: ActionType,
  place: Place | undefined,
  current: Action | undefined,
): Promise<Action | Extract<Wording, { reason: string }>> {
  const { tx, settings, lead } = context;
  if (current && isOvertaken(lead, current))
    await endAction(tx, current, { status: 'skipped', error: ACCEPTED_MEANWHILE.toProblem() });
  const wording = current ? await editOf(context, current) : place && (await wordingFor(context, place));
  if (current && !wording && lacksApproval(settings, current))
    await requestApproval(tx, current, lead.campaignId);
  if (current && !wording) return current;
  if (
    current &&
    (settings.approval || current.status === 'awaiting_approval' || current.options.settledText)
  ) {
    await endAction(tx, current, { status: 'cancelled' });
    lead.actionId = null;
  }
  if (wording && 'reason' in wording) return wording;
  if (!current || current.endedAt) return beginAction(context, type, place, wording);
  const options = {
    ...current.options,
    draft: undefined,
    ...(place && wording && enclosuresOf(place, wording)),
  };
  await updateAction(tx, current, {
    text: wording?.text,
    variant: wording?.variant,
    variantDigest: place && wording && variantDigestOf(place.step, wording.variant),
    options: JSON.stringify(options),
  });
  return current;
}
