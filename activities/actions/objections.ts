import { isContact } from '../../core/actions/action.js';
import type { ActionEnding } from '../../core/actions/outcomes.js';
import { AndanteError } from '../../core/errors.js';
import { findParticipants } from '../../core/inbox/store/conversations.js';
import type { Hold } from '../../core/jobs/waiting.js';
import { findBanned } from '../../core/people/do-not-contact.js';
import { bansNeedProfile } from '../../core/people/store/do-not-contact.js';
import type { Person } from '../../core/people/store/people.js';
import { findProfile } from '../../core/people/store/profiles.js';
import type { ActionContext } from './handler.js';
import { HANDLERS } from './handlers.js';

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

export async function isUnidentified(
  { tx, action }: ActionContext,
  person: Person | undefined,
): Promise<boolean> {
  if (!person || action.type === 'visit') return false;
  return (
    !person.memberId ||
    (isContact(action.type) &&
      (await bansNeedProfile(tx.db, action.tenantId)) &&
      !(await findProfile(tx.db, person.id)))
  );
}

/** From what is stored: a reason to wait, or not to act at all. */
export async function objectionTo(
  context: ActionContext,
  person: Person | undefined,
): Promise<Hold | ActionEnding | undefined> {
  const { tx, action } = context;
  const { memberId, hold } = action.options;
  if (memberId && person?.memberId && person.memberId !== memberId)
    return { status: 'failed', error: WRONG_RECIPIENT.toProblem() };
  if (await isBanned(context)) return { status: 'skipped', error: BANNED.toProblem() };
  const objection = await HANDLERS[action.type].objection?.(context);
  return objection ?? (hold && hold.until > tx.now.getTime() ? hold : undefined);
}
