import type { ActionState, ActionType } from '../../core/actions/action.js';
import { BUDGET_OF, isContact, isInDoubt, waitBeforeLook } from '../../core/actions/action.js';
import { endAction, leaveToOwner } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import { getAction } from '../../core/actions/store/actions.js';
import { saveProfile } from '../../core/people/save-profile.js';
import type { GatedStep, GatedWork, Prepared, Recorder } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';
import { mayWriteToLead } from '../outreach/lead-guard.js';
import { requireProfile } from '../people/read-profile.js';
import type { ActionContext, Attempt, Outcome } from './handler.js';
import { HANDLERS } from './handlers.js';
import { countPending } from './invitation-lists.js';
import { readThreadAgain } from './message.js';
import { isUnidentified, objectionTo } from './objections.js';
import type { ActionInput, OpenAction } from './open-action.js';
import { openAction } from './open-action.js';
import { actionStateOf, personOf } from './state.js';
import { attemptOnce, lookOnce } from './write-rule.js';

type ActionStep = GatedStep<ActionInput, ActionState>;

/** With the growing delays between them: a few minutes for a direct call, and about a day for a campaign. */
const TRIES = { direct: 4, campaign: 30 };

function recording({ id }: Action, outcome: Outcome): Recorder<ActionState> {
  return async (locked) => {
    const context = { ...locked, action: await getAction(locked.tx.db, id) };
    const ending = await outcome(context);
    if (ending) await endAction(locked.tx, context.action, ending);
    return actionStateOf(context);
  };
}

function workOn(
  { account, action, person, pace }: OpenAction,
  turn: GatedWork<never>['turn'],
  perform: (attempt: Attempt) => Promise<Outcome>,
): GatedWork<ActionState> {
  const cautious = pace !== null;
  return {
    turn,
    tries: cautious ? TRIES.campaign : TRIES.direct,
    perform: async (linkedin, { store }) =>
      recording(action, await perform({ linkedin, store, account, action, person, cautious })),
    giveUp: (locked, error) =>
      recording(action, async (current) =>
        current.action.status === 'queued' ? { status: 'failed', error } : undefined,
      )(locked),
  };
}

/** A step of an action that has yet to leave. In any other status, such as in doubt, it makes no request. */
function beforeSending(
  workOf: (opened: OpenAction) => Promise<Prepared<ActionState>> | Prepared<ActionState>,
): ActionStep {
  return async (locked, input) => {
    const opened = await openAction(locked, input);
    if (opened === STALE) return STALE;
    const { tx, action, person } = opened;
    if (action.status === 'queued') {
      const objection = await objectionTo(opened, person);
      if (!objection) return workOf(opened);
      if ('reason' in objection) return objection;
      await endAction(tx, action, objection);
    }
    return { result: await actionStateOf(opened) };
  };
}

const identifyPerson = beforeSending((opened) => {
  const { action, person, pace } = opened;
  if (!person) return STALE;
  return workOn(
    opened,
    { kind: 'profile', key: `${action.id}:identify`, campaign: pace },
    async ({ linkedin }) => {
      const read = await requireProfile(linkedin, person, {});
      return async ({ tx, account }) => void (await saveProfile(tx, account, read, person.id));
    },
  );
});

const countPendingInvitations = beforeSending((opened) => workOn(opened, 'unpaced', countPending));

/** Asked again in the transaction that commits the write. */
async function mayLeave(context: ActionContext): Promise<boolean> {
  if (await objectionTo(context, await personOf(context))) return false;
  return !context.job.campaignId || mayWriteToLead(context);
}

function performing(type: ActionType): ActionStep {
  return beforeSending(async (opened) => {
    const { action, person, pace } = opened;
    if (action.type !== type || (await isUnidentified(opened, person))) return STALE;
    return workOn(opened, { kind: BUDGET_OF[type], key: action.id, campaign: pace }, async (attempt) => {
      // A message reads its thread anyway. No other write of a campaign may outrun a reply either.
      if (attempt.cautious && isContact(type) && !['send', 'visit'].includes(type))
        await readThreadAgain(attempt);
      return attemptOnce(HANDLERS[type], attempt, mayLeave);
    });
  });
}

/** One look for a write in doubt, no sooner than LinkedIn may have come to show it. */
function lookingFor(type: ActionType): ActionStep {
  return async (locked, input) => {
    const opened = await openAction(locked, input);
    const { look } = HANDLERS[type];
    if (opened === STALE || !look) return STALE;
    const { account, action } = opened;
    if (!isInDoubt(action)) return { result: await actionStateOf(opened) };
    const until = Number(action.lookedAt) + waitBeforeLook(action.looks.length, account.pace.confirmMinutes);
    return {
      ...workOn(opened, 'unpaced', (attempt) => lookOnce(look, attempt)),
      holds: [{ reason: 'verifying', until }],
      giveUp: recording(
        action,
        async (current) =>
          void (isInDoubt(current.action) && (await leaveToOwner(current.tx, current.action))),
      ),
    };
  };
}

export const actionReads = {
  identifyPerson,
  countPendingInvitations,
  visitProfile: performing('visit'),
  findSentMessage: lookingFor('send'),
  findSentInvitation: lookingFor('connect'),
  confirmWithdrawal: lookingFor('withdraw'),
  confirmAcceptance: lookingFor('accept'),
  confirmIgnoring: lookingFor('ignore'),
};

export const actionWrites = {
  sendMessage: performing('send'),
  sendInvitation: performing('connect'),
  withdrawInvitation: performing('withdraw'),
  acceptInvitation: performing('accept'),
  ignoreInvitation: performing('ignore'),
  markConversationRead: performing('read'),
  followPerson: performing('follow'),
  likePost: performing('like'),
  commentOnPost: performing('comment'),
  publishPost: performing('post'),
};
