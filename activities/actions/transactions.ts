import type { ActionState } from '../../core/actions/action.js';
import { isInDoubt, MOST_SENDS, maySendAgain } from '../../core/actions/action.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import { endAction, leaveToOwner } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import { getAction, updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import type { Done, StepResult } from '../../core/jobs/answer.js';
import { DONE, done, STALE } from '../../core/jobs/answer.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Locked } from '../jobs/lock.js';
import type { ActionContext } from './handler.js';
import type { ActionInput } from './open-action.js';
import { openAction } from './open-action.js';
import { actionStateOf } from './state.js';

const NEVER_ARRIVED: ActionEnding = {
  status: 'failed',
  error: new AndanteError(
    'linkedin_unavailable',
    `It was sent ${MOST_SENDS} times without a clear response, and LinkedIn does not have it.`,
    'Try again later.',
  ).toProblem(),
};

type Changed = Promise<StepResult<ActionState>>;

async function changeAction(
  locked: Locked,
  input: ActionInput,
  change?: (context: ActionContext) => Promise<void>,
): Changed {
  const opened = await openAction(locked, input);
  if (!opened) return STALE;
  await change?.(opened);
  return done(await actionStateOf(opened));
}

/** The stored action decides this, whatever the workflow believes. */
const isRepeatable = (action: Action): boolean => isInDoubt(action) && maySendAgain(action);

export function readAction(locked: Locked, input: ActionInput): Changed {
  return changeAction(locked, input);
}

export function queueAgain(locked: Locked, input: ActionInput): Changed {
  return changeAction(locked, input, async ({ tx, action }) => {
    if (isRepeatable(action) && action.sends < MOST_SENDS)
      await updateAction(tx, action, { status: 'queued' });
  });
}

export function giveUpSending(locked: Locked, input: ActionInput): Changed {
  return changeAction(locked, input, async ({ tx, action }) => {
    if (isRepeatable(action)) await endAction(tx, action, NEVER_ARRIVED);
  });
}

export function markUnconfirmed(locked: Locked, input: ActionInput): Changed {
  return changeAction(locked, input, async ({ tx, action }) => {
    if (isInDoubt(action)) await leaveToOwner(tx, action);
  });
}

/** Ends the job of an action that the owner asked for. The two share an id. */
export async function finishAction({ tx, job }: Locked): Promise<Done<void>> {
  const { id, status, result, error } = await getAction(tx.db, job.id);
  if (error) await endJob(tx, job, { status: 'failed', error });
  else if (status === 'cancelled') await endJob(tx, job, { status });
  else {
    updateJob(tx, job, { done: 1 });
    await endJob(tx, job, { status: 'completed', result: { actionId: id, ...result } });
  }
  return DONE;
}
