import type { ActionStep } from '../../core/actions/action.js';
import { type Action, getAction } from '../../core/actions/store/actions.js';
import { durationMs } from '../../core/duration.js';
import { findDirectConversation } from '../../core/inbox/store/conversations.js';
import { hasEnded } from '../../core/jobs/job.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { endLead, noteOnTimeline } from '../../core/outreach/lead-ending.js';
import type { Wording } from '../../core/outreach/lead-text.js';
import { valuesFor, wordingFor } from '../../core/outreach/lead-text.js';
import type { LeadEnding } from '../../core/outreach/outreach.js';
import {
  fieldHolds,
  needsAcceptance,
  type Place,
  placesOf,
  type Step,
  waitMs,
} from '../../core/outreach/sequence.js';
import { saveLead } from '../../core/outreach/store/leads.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { findInvitation } from '../../core/people/store/invitations.js';
import { describePerson, getPerson } from '../../core/people/store/people.js';
import { findRelationship } from '../../core/people/store/profiles.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import { planAction } from '../actions/planner.js';
import type { GatedTask } from '../engine/task.js';
import { requireProfile } from '../read-profile.js';
import { ACTION_OF, beginAction, followsEdits, reword, takeResult } from './lead-actions.js';
import { interruptionOf, type LeadContext, mayWriteToLead, openLead } from './lead-guard.js';

export type Stop = GatedTask<ActionStep> | Hold | LeadEnding;

/** Walks a lead through its steps, changing its row in hand, until one needs a request or a wait. */
export class SequenceWalk {
  readonly #places: Map<string, Place>;
  readonly #now: number;
  #action: Action | undefined;
  #degree: number | null = null;

  constructor(private readonly context: LeadContext) {
    this.#places = placesOf(context.settings.steps);
    this.#now = context.tx.now.getTime();
  }

  get place(): Place | undefined {
    return this.#places.get(this.context.lead.stepId ?? '');
  }

  async run(): Promise<Stop> {
    const { tx, account, campaign, lead } = this.context;
    this.#action = lead.actionId ? await getAction(tx.db, lead.actionId) : undefined;
    const ending = this.#takeResult();
    if (ending) return ending;
    if (hasEnded(campaign)) return { status: 'stopped', reason: 'campaign_ended' };
    // A write in doubt is looked for first, so that the record of what was sent is true.
    const isInDoubt = this.#action?.status === 'sending' || this.#action?.status === 'verifying';
    const interruption = isInDoubt ? undefined : await interruptionOf(this.context);
    if (interruption) return interruption;
    if (campaign.status === 'paused') return { reason: 'paused', until: null };

    this.#degree = (await findRelationship(tx.db, account.id, lead.personId))?.degree ?? null;
    if (this.#degree === 1 && this.#isInvited) lead.acceptedAt = tx.now;
    for (;;) {
      const stop = this.#action ? await this.#continueAction(this.#action) : await this.#takeStep();
      if (stop) return stop;
    }
  }

  get #isConnected(): boolean {
    return this.#degree === 1 || this.context.lead.acceptedAt !== null;
  }

  get #isInvited(): boolean {
    const { invitation, acceptedAt } = this.context.lead;
    return !acceptedAt && (invitation === 'sent' || invitation === 'found');
  }

  get #givesUpAt(): number {
    return this.#isInvited
      ? Number(this.context.lead.invitedAt) + durationMs(this.context.settings.withdrawAfter)
      : Infinity;
  }

  #moveTo(stepId: string | null): undefined {
    Object.assign(this.context.lead, { stepId, stepSince: this.context.tx.now });
  }

  #takeResult(): LeadEnding | undefined {
    const action = this.#action;
    if (!action?.endedAt) return undefined;
    this.#action = undefined;
    const ending = takeResult(this.context, action);
    // They accepted while the withdrawal waited for its turn.
    if (ending?.status === 'not_accepted' && this.context.lead.acceptedAt) return undefined;
    return ending ?? this.#moveTo(this.place?.next ?? null);
  }

  async #continueAction(action: Action): Promise<Stop | undefined> {
    const { place, context } = this;
    if (place && action.stepId && followsEdits(action)) {
      const wording = await wordingFor(context, place);
      if ('reason' in wording) return this.#hold(wording);
      await reword(context, action, wording);
    }
    return (
      (await planAction(
        { ...context, action },
        { campaign: context.settings.pace, mayLeave: mayWriteToLead },
      )) ?? this.#takeResult()
    );
  }

  #hold({ reason, message }: Extract<Wording, { reason: string }>): Hold {
    Object.assign(this.context.lead, { status: 'held', reason, message });
    return { reason: 'held', until: null };
  }

  async #takeStep(): Promise<Stop | undefined> {
    const { place, context } = this;
    const { tx, lead } = context;
    if (!lead.profileRead && place?.step.type !== 'visit') return this.#readProfile();
    const waitsForAcceptance = !place || needsAcceptance(this.#places, place);
    if (waitsForAcceptance && !this.#isConnected && !lead.invitation) await this.#adoptPendingInvitation();
    if (this.#givesUpAt <= this.#now && place?.step.type !== 'branch' && place?.step.type !== 'withdraw') {
      if (lead.invitation === 'found') return { status: 'not_accepted' };
      this.#action = await beginAction(context, 'withdraw');
      return undefined;
    }
    if (waitsForAcceptance && this.#isInvited) return { reason: 'acceptance', until: this.#givesUpAt };
    if (!place)
      return {
        status: lead.invitation === 'withdrawn' && !this.#isConnected ? 'not_accepted' : 'completed',
      };

    const { id, step, next } = place;
    switch (step.type) {
      case 'end':
        return this.#moveTo(null);
      case 'branch':
        return this.#branch(place, step);
      case 'wait': {
        const since = Math.max(lead.stepSince.getTime(), waitsForAcceptance ? Number(lead.acceptedAt) : 0);
        const until = since + waitMs(step, `${lead.id} ${id}`);
        return until > this.#now
          ? { reason: 'delay', until: Math.min(until, this.#givesUpAt) }
          : this.#moveTo(next);
      }
      case 'webhook':
        await recordEvent(tx, context.job, 'lead_reached_step', {
          campaignId: lead.campaignId,
          stepId: id,
          name: step.name,
          fields: lead.facts.fields,
          person: await describePerson(tx.db, lead.personId),
        });
        noteOnTimeline(tx, lead, { what: 'webhook', stepId: id });
        return this.#moveTo(next);
      default:
        return this.#act(place, step.type);
    }
  }

  async #adoptPendingInvitation(): Promise<void> {
    const { tx, account, lead } = this.context;
    if (!this.place) return;
    const invitation = await findInvitation(tx.db, {
      accountId: account.id,
      personId: lead.personId,
      direction: 'out',
    });
    if (invitation?.state === 'pending') Object.assign(lead, { invitation: 'found', invitedAt: tx.now });
  }

  async #branch(
    { id, next, otherwise }: Place,
    step: Extract<Step, { type: 'branch' }>,
  ): Promise<Stop | undefined> {
    const { tx, lead } = this.context;
    const holds =
      typeof step.if === 'object' ? fieldHolds(step.if, await valuesFor(this.context)) : this.#isConnected;
    const until = Math.min(lead.stepSince.getTime() + durationMs(step.within ?? ''), this.#givesUpAt);
    if (!holds && this.#isInvited && until > this.#now) return { reason: 'acceptance', until };
    noteOnTimeline(tx, lead, { what: `branch: ${holds}`, stepId: id });
    return this.#moveTo(holds ? next : otherwise);
  }

  async #act(place: Place, type: keyof typeof ACTION_OF): Promise<Stop | undefined> {
    const { tx, account, lead } = this.context;
    if (
      (type === 'invite' && this.#isConnected) ||
      (type === 'withdraw' && !(this.#isInvited && lead.invitation === 'sent'))
    ) {
      noteOnTimeline(tx, lead, { what: `${type}: not needed`, stepId: place.id });
      return this.#moveTo(place.next);
    }
    const isOutOfReach =
      type === 'message' &&
      !this.#isConnected &&
      this.#degree !== null &&
      !(await findDirectConversation(tx.db, account.id, lead.personId));
    if (isOutOfReach)
      return lead.invitation ? { status: 'not_accepted' } : { status: 'skipped', reason: 'not_connected' };
    const wording = await wordingFor(this.context, place);
    if ('reason' in wording) return this.#hold(wording);
    this.#action = await beginAction(this.context, ACTION_OF[type], place, wording);
    return undefined;
  }

  /** Before anything is written: it tells who they really are, how the sender stands to them, and where they work. */
  #readProfile(): GatedTask<ActionStep> {
    const { job, lead, settings } = this.context;
    return {
      step: 'identifyPerson',
      turn: { kind: 'profile', key: `${job.id}:profile`, campaign: settings.pace },
      tries: 30,
      async perform(linkedin, { store }) {
        const read = await requireProfile(linkedin, await getPerson(store.db, lead.personId), {});
        return async (locked) => {
          const opened = await openLead(locked);
          if (!opened) return;
          await saveProfile(locked.tx, locked.account, read, opened.lead.personId);
          await saveLead(locked.tx, { ...opened.lead, profileRead: true });
        };
      },
      async giveUp(locked, { code, message }) {
        const opened = await openLead(locked);
        const ending: LeadEnding =
          code === 'profile_not_accessible'
            ? { status: 'skipped', reason: 'profile_hidden' }
            : { status: 'failed', reason: 'action_failed', message };
        if (opened) await endLead(locked.tx, opened.campaign, opened.lead, ending);
      },
    };
  }
}
