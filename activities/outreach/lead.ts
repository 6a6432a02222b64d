import type { ActionState, ActionType } from '../../core/actions/action.js';
import { endAction } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import type { StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import { draftAction as draftLeadAction, editOf, isLeftBehind } from '../../core/outreach/lead-actions.js';
import { endLead, noteOnTimeline } from '../../core/outreach/lead-ending.js';
import type { LeadPosition, LeadState, SequenceOutline } from '../../core/outreach/lead-state.js';
import { outlineOf, versionOf } from '../../core/outreach/outline.js';
import type { LeadEnding } from '../../core/outreach/outreach.js';
import { isPersonHold, LEAD_REASONS } from '../../core/outreach/outreach.js';
import { fieldHolds } from '../../core/outreach/sequence.js';
import { lockLeadRow, saveLead } from '../../core/outreach/store/leads.js';
import { valuesFor } from '../../core/outreach/texts/lead-text.js';
import { describePerson } from '../../core/people/store/people.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import { actionStateOf } from '../actions/state.js';
import type { Locked } from '../jobs/lock.js';
import { giveUpTurn } from '../jobs/turns.js';
import type { LeadContext, Standstill } from './lead-guard.js';
import { lockLead, mayGoOn, standstillOf, stopOf } from './lead-guard.js';
import { actionOf, placeOf, saveLeadState } from './lead-state.js';

export interface OpenedLead {
  sequence: SequenceOutline;
  state: LeadState;
  /** How the lead must end, wherever it stands. */
  stop: LeadEnding | null;
  /** Why it must wait, wherever it stands. That wait is stored. */
  standstill: Standstill['reason'] | null;
}

export interface At {
  at: LeadPosition;
}

type LeadAtStep = LeadContext & { action: Action | undefined };

const isAt = ({ settings, lead }: LeadContext, { version, stepId }: LeadPosition): boolean =>
  lead.stepId === stepId && versionOf(settings) === version;

/** Gives nothing unless the lead is where its workflow believes, and is free to go on. */
export async function lockAt(locked: Locked, { at }: At): Promise<LeadAtStep | undefined> {
  const context = await lockLead(locked);
  if (!context || !isAt(context, at)) return undefined;
  const action = await actionOf(context);
  return (await mayGoOn(context, action)) ? { ...context, action } : undefined;
}

const ACTIVE = { status: 'active', reason: null, message: null } as const;

/** The time from which the next wait counts. A step that is passed over, or a branch that is taken at once, does not start it again. */
function sinceAfter(context: LeadAtStep, to: string | null): Date {
  const { tx, lead, action } = context;
  const step = placeOf(context)?.step;
  if (action?.stepId) return action.performedAt ?? tx.now;
  if (!step || to === step.id || step.id in lead.passed) return lead.stepSince;
  if (step.type !== 'branch') return tx.now;
  if (step.if !== 'accepted' || !lead.invitation) return lead.stepSince;
  const decidedAt = lead.acceptedAt ?? tx.now;
  return new Date(Math.max(decidedAt.getTime(), lead.stepSince.getTime()));
}

interface Move {
  to: string | null;
  note?: string;
  holds?: boolean;
}

async function move(context: LeadAtStep, { to, note, holds = true }: Move): Promise<StepResult<LeadState>> {
  const { tx, lead, action } = context;
  if (action && !action.endedAt) return STALE;
  if (note) noteOnTimeline(tx, lead, { what: note, stepId: lead.stepId ?? undefined });
  // Leads at a question limit how many more their campaign begins.
  if (placeOf(context)?.step.type === 'ask')
    tx.announce({ type: 'lead_progress', campaignId: lead.campaignId });
  const stepSince = sinceAfter(context, to);
  if (lead.stepId !== null && to !== lead.stepId) lead.passed[lead.stepId] ??= holds;
  Object.assign(lead, ACTIVE, { actionId: null, stepId: to, stepSince });
  return done(await saveLeadState(context, undefined));
}

/** Gives the lead's action, unless an edit has removed its step before it left. */
async function actionToGoOnWith(context: LeadContext): Promise<Action | undefined> {
  const [{ tx, lead }, action] = [context, await actionOf(context)];
  if (!action || !isLeftBehind(lead, action)) return action;
  await endAction(tx, action, { status: 'cancelled' });
  lead.actionId = null;
  return undefined;
}

/** A lead that stands still drafts nothing, but the owner should not be shown a text that has since been corrected. */
async function redrafted(context: LeadContext, action: Action | undefined): Promise<Action | undefined> {
  if (!action || !(await editOf(context, action))) return action;
  await draftLeadAction(context, action.type, placeOf(context), action);
  return actionOf(context);
}

export async function openLead(locked: Locked): Promise<StepResult<OpenedLead>> {
  const context = await lockLead(locked);
  if (!context) {
    // Their person was erased, or their sender deleted.
    await endJob(locked.tx, locked.job, { status: 'cancelled' });
    return STALE;
  }
  const action = await actionToGoOnWith(context);
  const { tx, job, settings, lead } = context;
  const stop = await stopOf(context, action);
  const standstill = stop ? undefined : await standstillOf(context, action);
  if (standstill && isPersonHold(standstill.reason))
    Object.assign(lead, {
      status: 'held',
      reason: standstill.reason,
      message: LEAD_REASONS[standstill.reason],
    });
  else if (standstill?.reason === 'mentions_erased') {
    const { reason, message, lacks } = standstill;
    Object.assign(lead, { status: 'held', reason, message, lacks });
  } else if (!standstill && isPersonHold(lead.reason)) Object.assign(lead, ACTIVE);
  const state = await saveLeadState(context, standstill ? await redrafted(context, action) : action);
  // Stored under the campaign's lock, since a resume wakes only the leads that are known to wait for it.
  if (standstill) {
    const { reason, until } = standstill;
    const isForOwner = reason === 'reacted' || reason === 'wrote_in_group' || reason === 'mentions_erased';
    await storeWait(tx, job, { reason: isForOwner ? 'held' : reason, until });
    await giveUpTurn(locked);
  }
  return done({
    sequence: outlineOf(settings, lead),
    state,
    stop: stop ?? null,
    standstill: standstill?.reason ?? null,
  });
}

export async function readLead(locked: Locked, input: At): Promise<StepResult<LeadState>> {
  const context = await lockAt(locked, input);
  return context ? done(await saveLeadState(context, context.action)) : STALE;
}

export async function moveLead(locked: Locked, input: At & Move): Promise<StepResult<LeadState>> {
  const context = await lockAt(locked, input);
  return context ? move(context, input) : STALE;
}

/** Gives no action while the lead is held. An action that is not `ofStep` withdraws an overdue invitation. */
export async function draftAction(
  locked: Locked,
  { at, type, ofStep }: At & { type: ActionType; ofStep: boolean },
): Promise<StepResult<ActionState | null>> {
  const context = await lockAt(locked, { at });
  if (!context) return STALE;
  const { tx, lead, action } = context;
  // An edit moved this step ahead while its write was in doubt, and the write has been found since.
  if (ofStep && !action && (lead.stepId ?? '') in lead.passed) return STALE;
  const drafted = await draftLeadAction(context, type, ofStep ? placeOf(context) : undefined, action);
  const isHeld = 'reason' in drafted;
  await saveLead(tx, {
    ...lead,
    ...(isHeld ? { status: 'held', reason: drafted.reason, message: drafted.message } : ACTIVE),
    lacks: 'lacks' in drafted ? drafted.lacks : [],
  });
  return done(isHeld ? null : await actionStateOf({ ...context, action: drafted }));
}

export async function testLeadField(locked: Locked, input: At): Promise<StepResult<boolean>> {
  const context = await lockAt(locked, input);
  const step = context && placeOf(context)?.step;
  if (!context || step?.type !== 'branch' || typeof step.if !== 'object') return STALE;
  return done(fieldHolds(step.if, await valuesFor(context)));
}

/** The event and the move are one transaction, so that the event is emitted once. */
export async function announceStep(
  locked: Locked,
  { at, to }: At & { to: string | null },
): Promise<StepResult<LeadState>> {
  const context = await lockAt(locked, { at });
  const place = context && placeOf(context);
  if (!context || place?.step.type !== 'webhook') return STALE;
  const { tx, job, lead } = context;
  await recordEvent(tx, job, 'lead_reached_step', {
    campaignId: lead.campaignId,
    stepId: place.id,
    name: place.step.name,
    fields: lead.facts.fields,
    person: await describePerson(tx.db, lead.personId),
  });
  return move(context, { to, note: 'webhook' });
}

/** The workflow chose the ending a moment ago, so a reply or an acceptance may have come since. */
export async function finishLead(
  locked: Locked,
  { at, ending }: At & { ending: LeadEnding },
): Promise<StepResult<void>> {
  const context = await lockLead(locked);
  if (!context || !isAt(context, at)) return STALE;
  const { tx, job, campaign, lead } = context;
  if (ending.status === 'not_accepted' && lead.acceptedAt && !lead.endedAt) return STALE;
  await lockLeadRow(tx, lead);
  const action = await actionOf(context);
  const hasRunOut = ending.status === 'completed' || ending.status === 'not_accepted';
  const stop = hasRunOut ? await stopOf(context, action) : undefined;
  await endLead(tx, campaign, lead, stop ?? ending);
  updateJob(tx, job, { done: 1 });
  await endJob(tx, job, { status: 'completed', result: { status: lead.status, reason: lead.reason } });
  return DONE;
}
