import type { ActionState, ActionType } from '../../core/actions/action.js';
import type { Action } from '../../core/actions/store/actions.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import { storeWait } from '../../core/jobs/store-wait.js';
import { beginAction, followEdits } from '../../core/outreach/lead-actions.js';
import { endLead, noteOnTimeline } from '../../core/outreach/lead-ending.js';
import type { LeadPosition, LeadState, SequenceOutline } from '../../core/outreach/lead-state.js';
import type { Wording } from '../../core/outreach/lead-text.js';
import { valuesFor, wordingFor } from '../../core/outreach/lead-text.js';
import { outlineOf, versionOf } from '../../core/outreach/outline.js';
import type { LeadEnding } from '../../core/outreach/outreach.js';
import type { Place } from '../../core/outreach/sequence.js';
import { fieldHolds } from '../../core/outreach/sequence.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { describePerson, getPerson } from '../../core/people/store/people.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { actionStateOf } from '../actions/state.js';
import { giveUpBooking } from '../jobs/gate.js';
import type { Locked } from '../jobs/lock.js';
import type { NoInput, Prepared, Recorder, Stale, Transaction } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';
import { requireProfile } from '../people/read-profile.js';
import type { LeadContext } from './lead-guard.js';
import { isPaused, lockLead, stopOf } from './lead-guard.js';
import { actionOf, placeOf, saveLeadState } from './lead-state.js';

export interface OpenedLead {
  sequence: SequenceOutline;
  state: LeadState;
  /** How the lead must end, wherever it stands. */
  stop: LeadEnding | null;
  isPaused: boolean;
}

export interface At {
  at: LeadPosition;
}

type Standing = LeadContext & { action: Action | undefined };

const isAt = ({ settings, lead }: LeadContext, { version, stepId }: LeadPosition): boolean =>
  lead.stepId === stepId && versionOf(settings) === version;

/** Stale unless the lead is where its workflow believes, and is free to go on. */
async function lockAt(locked: Locked, { at }: At): Promise<Standing | Stale> {
  const context = await lockLead(locked);
  if (!context || !isAt(context, at) || isPaused(context)) return STALE;
  const action = await actionOf(context);
  return (await stopOf(context, action)) ? STALE : { ...context, action };
}

function atStep<Input, Result>(
  work: (standing: Standing, input: Input) => Promise<Result | Stale>,
): Transaction<At & Input, Result> {
  return async (locked, input) => {
    const standing = await lockAt(locked, input);
    return standing === STALE ? STALE : work(standing, input);
  };
}

const ACTIVE = { status: 'active', reason: null, message: null } as const;

async function move(
  standing: Standing,
  { to, note }: { to: string | null; note?: string },
): Promise<LeadState | Stale> {
  const { tx, lead, action } = standing;
  if (action && !action.endedAt) return STALE;
  if (note) noteOnTimeline(tx, lead, { what: note, stepId: lead.stepId ?? undefined });
  Object.assign(lead, ACTIVE, { actionId: null }, to !== lead.stepId && { stepId: to, stepSince: tx.now });
  return saveLeadState(standing, undefined);
}

/** Gives the lead's action, which is made if it has none, or why its text cannot be. */
async function draft(
  standing: Standing,
  type: ActionType,
  place: Place | undefined,
): Promise<Action | Extract<Wording, { reason: string }>> {
  if (standing.action) return (await followEdits(standing, standing.action)) ?? standing.action;
  const wording = place && (await wordingFor(standing, place));
  return wording && 'reason' in wording
    ? wording
    : beginAction(standing, type, place, wording && { text: wording.text, variant: wording.variant });
}

export const leadTransactions = {
  async openLead(locked: Locked): Promise<OpenedLead | Stale> {
    const context = await lockLead(locked);
    if (!context) {
      // Their person was erased, or their sender deleted.
      await endJob(locked.tx, locked.job, { status: 'cancelled' });
      return STALE;
    }
    const action = await actionOf(context);
    const [state, stop] = [await saveLeadState(context, action), await stopOf(context, action)];
    // Stored under the campaign's lock, since a resume wakes only the leads that are known to wait for it.
    if (isPaused(context) && !stop) {
      giveUpBooking(locked);
      await storeWait(locked.tx, locked.job, { reason: 'paused', until: null });
    }
    return {
      sequence: outlineOf(context.settings, context.lead.id),
      state,
      stop: stop ?? null,
      isPaused: isPaused(context),
    };
  },

  readLead: atStep((standing, _input: NoInput) => saveLeadState(standing, standing.action)),

  moveLead: atStep(move),

  /** Gives no action while the lead is held. One that is not `ofStep` withdraws an overdue invitation. */
  draftAction: atStep(
    async (
      standing,
      { type, ofStep }: { type: ActionType; ofStep: boolean },
    ): Promise<ActionState | null> => {
      const { tx, lead } = standing;
      const drafted = await draft(standing, type, ofStep ? placeOf(standing) : undefined);
      const isHeld = 'reason' in drafted;
      await saveLead(tx, {
        ...lead,
        ...(isHeld ? { status: 'held', reason: drafted.reason, message: drafted.message } : ACTIVE),
      });
      return isHeld ? null : actionStateOf({ ...standing, action: drafted });
    },
  ),

  testLeadField: atStep(async (standing, _input: NoInput): Promise<boolean | Stale> => {
    const step = placeOf(standing)?.step;
    return step?.type === 'branch' && typeof step.if === 'object'
      ? fieldHolds(step.if, await valuesFor(standing))
      : STALE;
  }),

  /** The event and the move are one transaction, so that it is emitted once. */
  announceStep: atStep(async (standing, { to }: { to: string | null }): Promise<LeadState | Stale> => {
    const [{ tx, job, lead }, place] = [standing, placeOf(standing)];
    if (place?.step.type !== 'webhook') return STALE;
    await recordEvent(tx, job, 'lead_reached_step', {
      campaignId: lead.campaignId,
      stepId: place.id,
      name: place.step.name,
      fields: lead.facts.fields,
      person: await describePerson(tx.db, lead.personId),
    });
    return move(standing, { to, note: 'webhook' });
  }),

  async finishLead(locked: Locked, { at, ending }: At & { ending: LeadEnding }): Promise<Stale | undefined> {
    const context = await lockLead(locked);
    if (!context || !isAt(context, at)) return STALE;
    const { tx, job, campaign, lead } = context;
    await actionOf(context);
    await endLead(tx, campaign, lead, ending);
    updateJob(tx, job, { done: 1 });
    await endJob(tx, job, { status: 'completed', result: { status: lead.status, reason: lead.reason } });
    return undefined;
  },
};

export const leadReads = {
  /** Before anything is written: it tells who they really are, how the sender stands to them, and where they work. */
  async readLeadProfile(locked: Locked, input: At): Promise<Prepared<LeadState>> {
    const standing = await lockAt(locked, input);
    if (standing === STALE || standing.lead.profileRead) return STALE;
    const { tx, job, settings, lead } = standing;
    const person = await getPerson(tx.db, lead.personId);
    return {
      turn: { kind: 'profile', key: `${job.id}:profile`, campaign: settings.pace },
      tries: 30,
      async perform(linkedin: LinkedIn): Promise<Recorder<LeadState>> {
        const read = await requireProfile(linkedin, person, {});
        return async (current) => {
          const context = await lockLead(current);
          if (!context) return STALE;
          await saveProfile(current.tx, current.account, read, context.lead.personId);
          await saveLead(current.tx, { ...context.lead, profileRead: true });
          // The profile may have shown them to be someone else's lead, or banned.
          return leadTransactions.readLead(current, input);
        };
      },
    };
  },
};
