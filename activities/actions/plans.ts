// The plans that the steps of an action share: a read before it is sent, the send itself, and a look for it afterwards.
import { accountHolds, isDown } from '../../core/accounts/holds.js';
import type { ActionState } from '../../core/actions/action.js';
import { BUDGET_OF, isContact, isInDoubt, waitBeforeLook } from '../../core/actions/action.js';
import { askAgainIfOvertaken } from '../../core/actions/ask-again.js';
import { askAgainIfErased, mentionsErased } from '../../core/actions/erased-text.js';
import { endAction, leaveToOwner } from '../../core/actions/outcomes.js';
import { findEarlierMessageJob, getAction } from '../../core/actions/store/actions.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { done, STALE } from '../../core/jobs/answer.js';
import { findOthersWhoKnow } from '../../core/outreach/store/contacts.js';
import type { Locked } from '../jobs/lock.js';
import type { GatedWork, Pacing, Plan, Wait } from '../jobs/step.js';
import { mayWriteToLead } from '../outreach/lead-guard.js';
import type { ActionContext, ActionHandler, Attempt, Outcome } from './handler.js';
import { HANDLERS } from './handlers.js';
import { objectionTo } from './objections.js';
import type { ActionInput, OpenAction } from './open-action.js';
import { openAction } from './open-action.js';
import { actionStateOf, isCleared, personOf } from './state.js';
import { readThreadsAgain } from './threads.js';
import { uploadAttachments } from './uploads.js';
import { attemptOnce, lookOnce } from './write-rule.js';

/** With the growing delays between them: a few minutes for a direct call, and about a day for a campaign. */
const TRIES = { direct: 4, campaign: 30 };

async function recordOutcome(locked: Locked, actionId: string, outcome: Outcome): Promise<Done<ActionState>> {
  const context = { ...locked, action: await getAction(locked.tx.db, actionId) };
  const ending = await outcome(context);
  if (ending) await endAction(locked.tx, context.action, ending);
  // The action is read again, since a merge may have given it another person.
  return done(await actionStateOf({ ...locked, action: await getAction(locked.tx.db, actionId) }));
}

/** Work that makes requests for an action, and then records their outcome on it. */
export function workOn(
  { job, account, action, person, pace, ticket }: OpenAction,
  pacing: Pacing,
  request: (attempt: Attempt) => Promise<Outcome>,
): GatedWork<ActionState> {
  const cautious = pace !== null;
  return {
    ...pacing,
    ticket,
    tries: cautious ? TRIES.campaign : TRIES.direct,
    async perform(linkedin, { store }, asAccount) {
      const beganAt = job.createdAt;
      const outcome = await request({
        linkedin,
        asAccount,
        store,
        account,
        action,
        person,
        cautious,
        beganAt,
      });
      return (locked) => recordOutcome(locked, action.id, outcome);
    },
    giveUp: (locked, error) =>
      recordOutcome(locked, action.id, async (current) =>
        current.action.status === 'queued' ? { status: 'failed', error } : undefined,
      ),
  };
}

/** Opens an action that has yet to be sent. In any other status, such as in doubt, its step makes no request. */
export async function openQueuedAction(
  locked: Locked,
  input: ActionInput,
): Promise<({ kind: 'queued' } & OpenAction) | Wait | StepResult<ActionState>> {
  const opened = await openAction(locked, input);
  if (!opened) return STALE;
  const { tx, job, action, person } = opened;
  await askAgainIfOvertaken(tx, action);
  await askAgainIfErased(tx, action, job.campaignId);
  if (action.status === 'queued') {
    const objection = await objectionTo(opened, person);
    if (!objection) return { ...opened, kind: 'queued' };
    if (objection.kind === 'wait') return objection;
    await endAction(tx, action, objection.ending);
  }
  return done(await actionStateOf(opened));
}

/** Asked again in the transaction that commits the write. */
async function mayLeave(context: ActionContext): Promise<boolean> {
  if (context.account.paused || mentionsErased(context.action)) return false;
  if ((await objectionTo(context, await personOf(context))) || !(await isCleared(context))) return false;
  return !context.job.campaignId || mayWriteToLead(context);
}

/** One attempt to carry out an action. `attemptOnce` applies the write rule, and the handler makes the request. */
export async function planAttempt(
  locked: Locked,
  input: ActionInput,
  handler: ActionHandler,
): Promise<Plan<ActionState>> {
  const opened = await openQueuedAction(locked, input);
  if (opened.kind !== 'queued') return opened;
  const { tx, job, account, action, pace } = opened;
  const { type } = action;
  if (HANDLERS[type] !== handler || !(await isCleared(opened))) return STALE;

  // No write of a campaign may outrun a reply, whichever sender it went to. A sender that is down blocks nothing.
  const mustLook = job.campaignId !== null && isContact(type) && type !== 'visit';
  const others = mustLook
    ? (await findOthersWhoKnow(tx.db, action.personId ?? '', account)).filter((other) => !isDown(other))
    : [];
  const holds = others.flatMap(accountHolds);
  const followsJobId =
    type === 'send' && !action.stepId ? await findEarlierMessageJob(tx.db, action) : undefined;

  const budget = (await handler.budget?.(opened)) ?? BUDGET_OF[type];
  const turn = { kind: budget, isWrite: type !== 'visit', key: action.id, campaign: pace };
  const work = workOn(opened, { kind: 'paced', turn }, async (attempt) => {
    // Uploads come first, since they can take minutes, in which a reply may arrive.
    const files = await uploadAttachments(attempt);
    for (const other of others)
      await attempt.asAccount(other, (linkedin) =>
        readThreadsAgain({ ...attempt, linkedin, account: other }),
      );
    // A message reads its own thread anyway.
    if (mustLook && type !== 'send') await readThreadsAgain(attempt);
    return attemptOnce(handler, { ...attempt, spends: budget, files }, mayLeave);
  });
  return { ...work, holds, ticket: { ...opened.ticket, followsJobId } };
}

const leaveDoubtToOwner: Outcome = async ({ tx, action }) => {
  if (isInDoubt(action)) await leaveToOwner(tx, action);
  return undefined;
};

/** One look for a write in doubt, no sooner than LinkedIn may have come to show it. */
export async function planLook(
  locked: Locked,
  input: ActionInput,
  { look }: ActionHandler,
): Promise<Plan<ActionState>> {
  const opened = await openAction(locked, input);
  if (!opened || !look) return STALE;
  const { account, action } = opened;
  if (!isInDoubt(action)) return done(await actionStateOf(opened));
  const until =
    (action.lookedAt?.getTime() ?? 0) + waitBeforeLook(action.looks.length, account.pace.confirmMinutes);
  return {
    ...workOn(opened, { kind: 'unpaced' }, (attempt) => lookOnce(look, attempt)),
    holds: [{ reason: 'verifying', until }],
    giveUp: (current) => recordOutcome(current, action.id, leaveDoubtToOwner),
  };
}
