import type { ActionState } from '../../core/actions/action.js';
import { isContact } from '../../core/actions/action.js';
import { findUnidentifiedRecipient, isAuthorUnknown, recipientsOf } from '../../core/actions/permission.js';
import type { Person } from '../../core/people/store/people.js';
import { findPerson } from '../../core/people/store/people.js';
import { DAY } from '../../core/time.js';
import type { BanLookup } from '../people/ban-lookup.js';
import { nextBanLookup } from '../people/ban-lookup.js';
import type { ActionContext } from './handler.js';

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
    ...(await unknownsOf(context)),
    isPendingCountStale:
      type === 'connect' && tx.now.getTime() - Number(account.sentInvitationsReadAt) >= DAY,
    error: error && { code: error.code, message: error.message },
  };
}

type Unknowns = Pick<ActionState, 'isAuthorUnknown' | 'isUnidentified' | 'hasUnresolvedBan'>;

export async function banLookupFor(context: ActionContext): Promise<BanLookup | undefined> {
  const { tx, action } = context;
  return isContact(action.type) ? nextBanLookup(context, await recipientsOf(tx.db, action)) : undefined;
}

async function unknownsOf(context: ActionContext): Promise<Unknowns> {
  const { tx, action } = context;
  const isQueued = action.status === 'queued';
  return {
    isAuthorUnknown: isQueued && (await isAuthorUnknown(tx.db, action)),
    isUnidentified: isQueued && (await findUnidentifiedRecipient(tx, action)) !== undefined,
    hasUnresolvedBan: isQueued && (await banLookupFor(context)) !== undefined,
  };
}

/** Whether enough is known to tell that the action is allowed. */
export async function isCleared(context: ActionContext): Promise<boolean> {
  return !Object.values(await unknownsOf(context)).includes(true);
}
