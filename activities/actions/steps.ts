import { accountHolds, isDown } from '../../core/accounts/holds.js';
import type { ActionState, ActionType } from '../../core/actions/action.js';
import { BUDGET_OF, isContact, isInDoubt, waitBeforeLook } from '../../core/actions/action.js';
import { askAgainIfOvertaken } from '../../core/actions/ask-again.js';
import { askAgainIfErased, mentionsErased } from '../../core/actions/erased-text.js';
import { endAction, leaveToOwner } from '../../core/actions/outcomes.js';
import { findUnidentifiedRecipient } from '../../core/actions/permission.js';
import type { Action } from '../../core/actions/store/actions.js';
import { getAction, isBehindEarlierMessage } from '../../core/actions/store/actions.js';
import { findOthersWhoKnow } from '../../core/outreach/store/contacts.js';
import { saveProfile } from '../../core/people/save-profile.js';
import { findProfile } from '../../core/people/store/profiles.js';
import { SECOND } from '../../core/time.js';
import type { GatedStep, GatedWork, Prepared, Recorder } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';
import { mayWriteToLead } from '../outreach/lead-guard.js';
import { requireProfile } from '../people/read-profile.js';
import type { ActionContext, Attempt, Outcome } from './handler.js';
import { HANDLERS } from './handlers.js';
import { countPending } from './invitation-lists.js';
import { objectionTo } from './objections.js';
import type { ActionInput, OpenAction } from './open-action.js';
import { openAction } from './open-action.js';
import { findAuthor } from './post-author.js';
import { actionStateOf, banLookupFor, isCleared, personOf } from './state.js';
import { readThreadsAgain } from './threads.js';
import { uploadAttachments } from './uploads.js';
import { attemptOnce, lookOnce } from './write-rule.js';

type ActionStep = GatedStep<ActionInput, ActionState>;

/** With the growing delays between them: a few minutes for a direct call, and about a day for a campaign. */
const TRIES = { direct: 4, campaign: 30 };

/** The gate keeps no order among jobs that wake together, so a message that is behind another looks again after this long. */
const BEHIND_MS = 2 * SECOND;

function recording({ id }: Action, outcome: Outcome): Recorder<ActionState> {
  return async (locked) => {
    const context = { ...locked, action: await getAction(locked.tx.db, id) };
    const ending = await outcome(context);
    if (ending) await endAction(locked.tx, context.action, ending);
    // A merge may have given it another person.
    return actionStateOf({ ...locked, action: await getAction(locked.tx.db, id) });
  };
}

function workOn(
  { job, account, action, person, pace }: OpenAction,
  turn: GatedWork<never>['turn'],
  perform: (attempt: Attempt) => Promise<Outcome>,
): GatedWork<ActionState> {
  const cautious = pace !== null;
  return {
    turn,
    tries: cautious ? TRIES.campaign : TRIES.direct,
    perform: async (linkedin, { store }, asAccount) =>
      recording(
        action,
        await perform({
          linkedin,
          asAccount,
          store,
          account,
          action,
          person,
          cautious,
          beganAt: job.createdAt,
        }),
      ),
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
    await askAgainIfOvertaken(tx, action);
    await askAgainIfErased(tx, action, opened.job.campaignId);
    if (action.status === 'queued') {
      const objection = await objectionTo(opened, person);
      if (!objection) return workOf(opened);
      if ('reason' in objection) return objection;
      await endAction(tx, action, objection);
    }
    return { result: await actionStateOf(opened) };
  };
}

const findPostAuthor = beforeSending((opened) =>
  workOn(opened, { kind: 'other', key: `${opened.action.id}:author`, campaign: opened.pace }, findAuthor),
);

const identifyPerson = beforeSending(async (opened) => {
  const { tx, action, pace } = opened;
  const person = await findUnidentifiedRecipient(tx, action);
  if (!person) return STALE;
  const key = `${action.id}:identify:${person.id}:${Number((await findProfile(tx.db, person.id))?.readAt ?? 0)}`;
  return workOn(opened, { kind: 'profile', key, campaign: pace }, async ({ linkedin }) => {
    const read = await requireProfile(linkedin, person, {});
    return async ({ tx, account }) => void (await saveProfile(tx, account, read, person.id));
  });
});

const resolveBan = beforeSending(async (opened) => {
  const lookup = await banLookupFor(opened);
  if (!lookup) return STALE;
  return workOn(opened, { ...lookup.turn, campaign: opened.pace }, async ({ linkedin }) => {
    const keep = await lookup.read(linkedin);
    return async (context) => void (await keep(context));
  });
});

const countPendingInvitations = beforeSending((opened) => workOn(opened, 'unpaced', countPending));

/** Asked again in the transaction that commits the write. */
async function mayLeave(context: ActionContext): Promise<boolean> {
  if (context.account.paused || mentionsErased(context.action)) return false;
  if ((await objectionTo(context, await personOf(context))) || !(await isCleared(context))) return false;
  return !context.job.campaignId || mayWriteToLead(context);
}

function performing(type: ActionType): ActionStep {
  const handler = HANDLERS[type];
  return beforeSending(async (opened) => {
    const { tx, account, action, pace } = opened;
    if (action.type !== type || !(await isCleared(opened))) return STALE;
    // No write of a campaign may outrun a reply, whichever sender it went to. One that is down blocks nothing.
    const mustLook = pace !== null && isContact(type) && type !== 'visit';
    const others = mustLook
      ? (await findOthersWhoKnow(tx.db, action.personId ?? '', account)).filter((other) => !isDown(other))
      : [];
    const kind = (await handler.budget?.(opened)) ?? BUDGET_OF[type];
    const work = workOn(
      opened,
      { kind, isWrite: type !== 'visit', key: action.id, campaign: pace },
      async (attempt) => {
        // First, since it can take minutes, in which a reply may come.
        const files = await uploadAttachments(attempt);
        for (const other of others)
          await attempt.asAccount(other, (linkedin) =>
            readThreadsAgain({ ...attempt, linkedin, account: other }),
          );
        // A message reads its own thread anyway.
        if (mustLook && type !== 'send') await readThreadsAgain(attempt);
        return attemptOnce(handler, { ...attempt, spends: kind, files }, mayLeave);
      },
    );
    const holds = others.flatMap(accountHolds);
    if (type === 'send' && !action.stepId && (await isBehindEarlierMessage(tx.db, action)))
      holds.push({ reason: 'queue', until: tx.now.getTime() + BEHIND_MS });
    return { ...work, holds };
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
  findPostAuthor,
  identifyPerson,
  resolveBan,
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
