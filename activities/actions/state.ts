import type { ActionState } from '../../core/actions/action.js';
import type { Person } from '../../core/people/store/people.js';
import { findPerson } from '../../core/people/store/people.js';
import { DAY } from '../../core/time.js';
import type { ActionContext } from './handler.js';
import { isUnidentified } from './objections.js';

export async function personOf({ tx, action }: ActionContext): Promise<Person | undefined> {
  return action.personId ? findPerson(tx.db, action.tenantId, { id: action.personId }) : undefined;
}

export async function actionStateOf(context: ActionContext): Promise<ActionState> {
  const { tx, account, action } = context;
  const { id, type, status, stepId, sends, looks, error } = action;
  return {
    id,
    type,
    status,
    stepId,
    sends,
    looks,
    hasEnded: action.endedAt !== null,
    isUnidentified: status === 'queued' && (await isUnidentified(context, await personOf(context))),
    isPendingCountStale:
      type === 'connect' && tx.now.getTime() - Number(account.sentInvitationsReadAt) >= DAY,
    error: error && { code: error.code, message: error.message },
  };
}
