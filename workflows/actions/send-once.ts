import type { ActionState } from '../../core/actions/action.js';
import { afterLooks, isInDoubt, MOST_SENDS, maySendAgain } from '../../core/actions/action.js';
import { postgres, reads } from '../jobs/activities.js';
import type { JobRun } from '../jobs/job-run.js';
import { ACTS } from './acts.js';

/** Takes an action, from whichever status it is in, to its end. What may have arrived is left to the owner, unless a repeat is harmless. */
export async function sendOnce(job: JobRun, given: ActionState): Promise<ActionState> {
  let action = given;
  while (!action.hasEnded) {
    if (action.status === 'awaiting_approval') action = await waitForOwner(job, action, 'approval');
    if (action.status === 'queued') action = await send(job, action);
    if (isInDoubt(action)) action = await settleDoubt(job, action);
    if (action.status === 'unconfirmed') action = await waitForOwner(job, action, 'unconfirmed');
  }
  return action;
}

/** The activity commits its intent before the request leaves, so that a crash leaves the action in doubt and never queued. */
async function send(job: JobRun, queued: ActionState): Promise<ActionState> {
  const actionId = queued.id;
  const act = ACTS[queued.type];
  let action = queued;
  // Whether someone may be written to is asked about a person, so they must be known under all their ids.
  if (action.isAuthorUnknown)
    action = await job.inTurn(reads.findPostAuthor, 'find out who wrote the post', { actionId });
  while (action.isUnidentified)
    action = await job.inTurn(reads.identifyPerson, 'find out who they are', { actionId });
  while (action.hasUnresolvedBan)
    action = await job.inTurn(reads.resolveBan, 'find out whom a ban means', { actionId });

  if (action.status === 'queued' && action.isPendingCountStale)
    action = await job.inTurn(reads.countPendingInvitations, 'count the pending invitations', { actionId });
  return action.status === 'queued' ? job.inTurn(act.send, act.doing, { actionId }) : action;
}

async function settleDoubt(job: JobRun, inDoubt: ActionState): Promise<ActionState> {
  const actionId = inDoubt.id;
  const { find } = ACTS[inDoubt.type];
  let action = inDoubt;

  // LinkedIn can be slow to show a write, so the looks are spread over a quarter of an hour.
  while (find && isInDoubt(action) && afterLooks(action.looks) === 'look_again')
    action = await job.inTurn(find, 'look whether LinkedIn took it', { actionId });
  if (!isInDoubt(action)) return action;

  if (!maySendAgain(action))
    return job.call(postgres.markUnconfirmed, 'leave it to the owner, since it may have arrived', {
      actionId,
    });
  if (action.sends >= MOST_SENDS)
    return job.call(postgres.giveUpSending, 'give up, since it never arrives', { actionId });
  return job.call(postgres.queueAgain, 'queue it again, since a repeat does no harm', { actionId });
}

async function waitForOwner(
  job: JobRun,
  { id, type }: ActionState,
  reason: 'approval' | 'unconfirmed',
): Promise<ActionState> {
  const doing =
    reason === 'approval'
      ? `wait for approval to ${ACTS[type].doing}`
      : 'wait for the owner to say whether it was sent';
  await job.wait({ reason, until: null }, doing);
  return job.call(postgres.readAction, 'read what the owner decided', { actionId: id });
}
