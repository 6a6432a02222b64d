import { BANNED, isForbidden } from '../../core/actions/permission.js';
import { endingIfTheyWrote, holdUntilDue } from '../../core/actions/scheduled.js';
import { AndanteError } from '../../core/errors.js';
import type { Person } from '../../core/people/store/people.js';
import { areWritesHeld } from '../../core/tenants/store/tenants.js';
import type { ActionContext, Objection } from './handler.js';
import { HANDLERS } from './handlers.js';

const WRONG_RECIPIENT = new AndanteError(
  'wrong_recipient',
  'The URL and the member id belong to different people, so nothing was sent.',
  'Give only one of them, or check both.',
);

/** From what is stored: a reason to wait, or not to act at all. */
export async function objectionTo(
  context: ActionContext,
  person: Person | undefined,
): Promise<Objection | undefined> {
  const { tx, action } = context;
  const { memberId, hold } = action.options;
  if (memberId && person?.memberId && person.memberId !== memberId)
    return { kind: 'end', ending: { status: 'failed', error: WRONG_RECIPIENT.toProblem() } };
  if (await isForbidden(tx.db, action))
    return { kind: 'end', ending: { status: 'skipped', error: BANNED.toProblem() } };
  const ending = await endingIfTheyWrote(tx.db, action);
  if (ending) return { kind: 'end', ending };
  const untilDue = holdUntilDue(action, tx.now);
  if (untilDue) return { kind: 'wait', hold: untilDue };
  if (await areWritesHeld(tx.db, action.tenantId))
    return { kind: 'wait', hold: { reason: 'writes_held', until: null } };
  const objection = await HANDLERS[action.type].objection?.(context);
  return objection ?? (hold && hold.until > tx.now.getTime() ? { kind: 'wait', hold } : undefined);
}
