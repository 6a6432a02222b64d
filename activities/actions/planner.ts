import { type ActionStep, BUDGET_OF, isContact, waitBeforeLook } from '../../core/actions/action.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import { endAction, leaveToOwner } from '../../core/actions/outcomes.js';
import { type Action, getAction } from '../../core/actions/store/actions.js';
import { AndanteError, type Problem } from '../../core/errors.js';
import { findParticipants } from '../../core/inbox/store/conversations.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Hold } from '../../core/jobs/waiting.js';
import type { CampaignPace } from '../../core/pacing/pace.js';
import { findBanned } from '../../core/people/do-not-contact.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { bansNeedProfile } from '../../core/people/store/do-not-contact.js';
import { findPerson, type Person } from '../../core/people/store/people.js';
import { findProfile } from '../../core/people/store/profiles.js';
import { DAY } from '../../core/time.js';
import {
  type GatedTask,
  type Locked,
  type LockedWithAccount,
  type Next,
  type Planner,
  type Recorder,
  withAccount,
} from '../engine/task.js';
import { requireProfile } from '../read-profile.js';
import type { ActionContext, Deed, Outcome, Scene } from './deed.js';
import { DEEDS } from './deeds.js';
import { countPendingTask } from './invitation-lists.js';
import { readThreadAgain } from './message.js';
import { attemptOnce, lookOnce, sendAgain } from './write-rule.js';

/** How an action's job wants it done. */
export interface ActionPolicy {
  /** Null for the owner's own action, which is a direct call. */
  campaign: CampaignPace | null;
  /** Asked again in the transaction that commits the write. */
  mayLeave?(context: ActionContext): Promise<boolean>;
}

/** With the engine's growing delays: a few minutes for a direct call, and about a day for a campaign. */
const TRIES = { direct: 4, campaign: 30 };

const WRONG_RECIPIENT = new AndanteError(
  'wrong_recipient',
  'The address and the member id belong to different people, so nothing was sent.',
  'Give only one of them, or check both.',
);

const BANNED = new AndanteError(
  'do_not_contact',
  'They or their company are on the do-not-contact list, so nothing was done.',
  'If that is a mistake, find the entry with GET /api/do-not-contact and delete it.',
);

async function isBanned({ tx, action }: ActionContext): Promise<boolean> {
  if (!isContact(action.type)) return false;
  const group =
    !action.personId && action.conversationId ? await findParticipants(tx.db, [action.conversationId]) : [];
  const personIds = action.personId ? [action.personId] : group.map(({ personId }) => personId);
  return (await findBanned(tx.db, action.tenantId, personIds)).size > 0;
}

async function needsProfile({ tx, action }: ActionContext, person: Person): Promise<boolean> {
  if (action.type === 'visit') return false;
  return (
    !person.memberId ||
    (isContact(action.type) &&
      (await bansNeedProfile(tx.db, action.tenantId)) &&
      !(await findProfile(tx.db, person.id)))
  );
}

function recorder({ id }: Action, outcome: Outcome): Recorder {
  return async (locked: LockedWithAccount): Promise<void> => {
    const action = await getAction(locked.tx.db, id);
    const ending = await outcome({ ...locked, action });
    if (ending) await endAction(locked.tx, action, ending);
  };
}

async function objectionTo(
  context: ActionContext,
  person: Person | undefined,
): Promise<Hold | ActionEnding | undefined> {
  const { tx, action } = context;
  const { memberId, hold } = action.options;
  if (memberId && person?.memberId && person.memberId !== memberId)
    return { status: 'failed', error: WRONG_RECIPIENT.toProblem() };
  if (await isBanned(context)) return { status: 'skipped', error: BANNED.toProblem() };
  const objection = await DEEDS[action.type].objection?.(context);
  return objection ?? (hold && hold.until > tx.now.getTime() ? hold : undefined);
}

class ActionPlan {
  readonly #deed: Deed;

  constructor(
    private readonly context: ActionContext,
    private readonly person: Person | undefined,
    private readonly policy: ActionPolicy,
  ) {
    this.#deed = DEEDS[context.action.type];
  }

  /** A task, a wait, or nothing if the action has just moved to another status. */
  async next(): Promise<GatedTask<ActionStep> | Hold | undefined> {
    const { status } = this.context.action;
    if (status === 'unconfirmed') return { reason: 'unconfirmed', until: null };
    if (status === 'awaiting_approval') return { reason: 'approval', until: null };
    return status === 'queued' ? this.#beforeSending() : this.#afterUnclear();
  }

  async #beforeSending(): Promise<GatedTask<ActionStep> | Hold | undefined> {
    const { context, person, policy } = this;
    const { tx, account, action } = context;
    const objection = await objectionTo(context, person);
    if (objection) return 'reason' in objection ? objection : void (await endAction(tx, action, objection));
    if (person && (await needsProfile(context, person))) {
      return this.#task(
        'identifyPerson',
        { kind: 'profile', key: `${action.id}:identify`, campaign: policy.campaign },
        async ({ linkedin }) => {
          const read = await requireProfile(linkedin, person, {});
          return async (current) => void (await saveProfile(current.tx, current.account, read, person.id));
        },
      );
    }
    if (
      action.type === 'connect' &&
      tx.now.getTime() - (account.sentInvitationsReadAt?.getTime() ?? 0) >= DAY
    )
      return countPendingTask;
    const mayLeave = async (current: ActionContext): Promise<boolean> =>
      !(await objectionTo(current, person)) && ((await policy.mayLeave?.(current)) ?? true);
    const turn = { kind: BUDGET_OF[action.type], key: action.id, campaign: policy.campaign };
    return this.#task('performAction', turn, async (scene) => {
      // A message reads its thread anyway. No other write of a campaign may outrun a reply either.
      if (scene.cautious && isContact(action.type) && !['send', 'visit'].includes(action.type))
        await readThreadAgain(scene);
      return attemptOnce(this.#deed, scene, mayLeave);
    });
  }

  async #afterUnclear(): Promise<GatedTask<ActionStep> | undefined> {
    const { tx, account, action } = this.context;
    const { look } = this.#deed;
    if (!look) return void (await leaveToOwner(tx, action));
    const until =
      (action.lookedAt?.getTime() ?? 0) + waitBeforeLook(action.looks.length, account.pace.confirmMinutes);
    const task = this.#task('verifyAction', 'unpaced', async (scene) =>
      look === 'harmless_twice' ? sendAgain : lookOnce(look, scene),
    );
    const giveUp = recorder(action, async (current) => void (await leaveToOwner(current.tx, current.action)));
    return { ...task, holds: [{ reason: 'verifying', until }], giveUp };
  }

  #task(
    step: ActionStep,
    turn: GatedTask['turn'],
    perform: (scene: Scene) => Promise<Outcome>,
  ): GatedTask<ActionStep> {
    const { account, action } = this.context;
    const cautious = this.policy.campaign !== null;
    return {
      step,
      turn,
      tries: cautious ? TRIES.campaign : TRIES.direct,
      perform: async (linkedin, { store }) =>
        recorder(action, await perform({ linkedin, store, account, action, person: this.person, cautious })),
      giveUp: (locked: LockedWithAccount, error: Problem): Promise<void> =>
        recorder(action, async (current) =>
          current.action.status === 'queued' ? { status: 'failed', error } : undefined,
        )(locked),
    };
  }
}

/** The next step of an action, or nothing once it has ended. */
export async function planAction(
  context: ActionContext,
  policy: ActionPolicy,
): Promise<GatedTask<ActionStep> | Hold | undefined> {
  const { tx, action } = context;
  const person = action.personId
    ? await findPerson(tx.db, action.tenantId, { id: action.personId })
    : undefined;
  while (!action.endedAt) {
    const next = await new ActionPlan(context, person, policy).next();
    if (next) return next;
  }
  return undefined;
}

/** The job of one action that the owner asked for. The two share an id. */
export const actionPlanner: Planner<ActionStep> = {
  async next(locked: Locked): Promise<Next<ActionStep>> {
    const { tx, job } = locked;
    const action = await getAction(tx.db, job.id);
    const next = await planAction({ ...withAccount(locked), action }, { campaign: null });
    if (next) return next;
    if (action.error) return { status: 'failed', error: action.error };
    if (action.status === 'cancelled') return { status: 'cancelled' };
    await updateJob(tx, job, { done: 1 });
    return { status: 'completed', result: { actionId: action.id, ...action.result } };
  },
};
