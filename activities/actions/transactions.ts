import type { ActionState } from '../../core/actions/action.js';
import { isInDoubt, MOST_SENDS, maySendAgain } from '../../core/actions/action.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import { endAction, leaveToOwner } from '../../core/actions/outcomes.js';
import type { Action } from '../../core/actions/store/actions.js';
import { getAction, updateAction } from '../../core/actions/store/actions.js';
import { AndanteError } from '../../core/errors.js';
import { endJob } from '../../core/jobs/ending.js';
import { updateJob } from '../../core/jobs/store/jobs.js';
import type { Locked } from '../jobs/lock.js';
import type { Transaction } from '../jobs/step.js';
import { STALE } from '../jobs/step.js';
import type { ActionContext } from './handler.js';
import type { ActionInput } from './open-action.js';
import { openAction } from './open-action.js';
import { actionStateOf } from './state.js';

const NEVER_ARRIVED: ActionEnding = {
  status: 'failed',
  error: new AndanteError(
    'linkedin_unavailable',
    `It was sent ${MOST_SENDS} times with no clear answer, and LinkedIn does not have it.`,
    'Try again later.',
  ).toProblem(),
};

function onAction(change: (context: ActionContext) => Promise<void>): Transaction<ActionInput, ActionState> {
  return async (locked, input) => {
    const opened = await openAction(locked, input);
    if (opened === STALE) return STALE;
    await change(opened);
    return actionStateOf(opened);
  };
}

/** The stored action decides this, whatever the workflow believes. */
const isRepeatable = (action: Action): boolean => isInDoubt(action) && maySendAgain(action);

export const actionTransactions = {
  readAction: onAction(async () => {}),

  queueAgain: onAction(async ({ tx, action }) => {
    if (isRepeatable(action) && action.sends < MOST_SENDS)
      await updateAction(tx, action, { status: 'queued' });
  }),

  giveUpSending: onAction(async ({ tx, action }) => {
    if (isRepeatable(action)) await endAction(tx, action, NEVER_ARRIVED);
  }),

  markUnconfirmed: onAction(async ({ tx, action }) => {
    if (isInDoubt(action)) await leaveToOwner(tx, action);
  }),

  /** Ends the job of an action that the owner asked for. The two share an id. */
  async finishAction({ tx, job }: Locked): Promise<void> {
    const { id, status, result, error } = await getAction(tx.db, job.id);
    if (error) return endJob(tx, job, { status: 'failed', error });
    if (status === 'cancelled') return endJob(tx, job, { status });
    updateJob(tx, job, { done: 1 });
    await endJob(tx, job, { status: 'completed', result: { actionId: id, ...result } });
  },
};
