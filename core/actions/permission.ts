import { AndanteError, forPrograms } from '../errors.js';
import { findConversation } from '../inbox/store/conversations.js';
import { findParticipants } from '../inbox/store/participants.js';
import { companyBanTestOf } from '../people/ban-cache.js';
import { keysOfEmployer } from '../people/company-bans.js';
import { findBanned } from '../people/do-not-contact.js';
import type { Unmatched } from '../people/store/do-not-contact.js';
import { findUnmatched } from '../people/store/do-not-contact.js';
import { withoutErased } from '../people/store/erased.js';
import type { Person } from '../people/store/people.js';
import { findPerson, getPerson } from '../people/store/people.js';
import { findProfile } from '../people/store/profiles.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { DAY } from '../time.js';
import { isContact } from './action.js';
import { needsEmail } from './email-required.js';
import type { Action } from './store/actions.js';

// The one check of who may be written to. Every action goes through it, whoever asks and however its person was named.

export const BANNED = new AndanteError(
  'do_not_contact',
  'A recipient or their company is on the do-not-contact list, so nothing was done.',
  forPrograms(
    'If that is a mistake, find the entry with GET /api/do-not-contact and delete it.',
    'If that is a mistake, remove the entry.',
    'do-not-contact',
  ),
);

/** While any company is banned, an older profile no longer tells where someone works. */
const EMPLOYER_FRESH_MS = 7 * DAY;

/** Everyone whom an action would reach: its person, a post's author, or all who are in a group. */
export async function recipientsOf(db: Db, { type, personId, conversationId }: Action): Promise<string[]> {
  if (personId) return [personId];
  return conversationId && isContact(type)
    ? (await findParticipants(db, [conversationId])).map((one) => one.personId)
    : [];
}

function isTellingEnough(person: Person, readAt: Date | undefined, unmatched: Unmatched, now: Date): boolean {
  const { companyBanAt, byAddressAt, hasErased } = unmatched;
  if (!companyBanAt && !byAddressAt) return !hasErased || person.publicId !== null || readAt !== undefined;
  const since = Math.max(
    Number(companyBanAt),
    Number(byAddressAt),
    companyBanAt ? now.getTime() - EMPLOYER_FRESH_MS : 0,
  );
  return readAt !== undefined && readAt.getTime() >= since;
}

/** Finds a recipient whose profile must be read first: to learn their member id, to clear them of a ban, or to see if they can be invited. */
export async function findUnidentifiedRecipient(tx: Tx, action: Action): Promise<Person | undefined> {
  const { db, now } = tx;
  // A visit is itself that read.
  const personIds = action.type === 'visit' ? [] : await recipientsOf(db, action);
  const unmatched =
    personIds.length > 0 && isContact(action.type) ? await findUnmatched(db, action.tenantId) : undefined;
  for (const personId of personIds) {
    const person = await getPerson(db, personId);
    if (!person.memberId || (await needsEmail(tx, action)) === 'read_again') return person;
    if (unmatched && !isTellingEnough(person, (await findProfile(db, personId))?.readAt, unmatched, now))
      return person;
  }
  return undefined;
}

/** Whether a post's author must be found first. With nobody banned or erased, it does not matter who they are. */
export async function isAuthorUnknown(db: Db, { tenantId, personId, options }: Action): Promise<boolean> {
  if (!options.postUrn || personId || options.author) return false;
  const { hasAnyBan, hasErased } = await findUnmatched(db, tenantId);
  return hasAnyBan || hasErased;
}

/** A post's URL names someone, and LinkedIn may name a company as its author. */
async function isPostForbidden(
  db: Db,
  { tenantId, options: { authorSlug, author } }: Action,
): Promise<boolean> {
  if (!authorSlug && !author) return false;
  const isBanned = await companyBanTestOf(db, tenantId);
  const pages = [{ names: [], slug: authorSlug }, ...(author ? [{ names: [author.name], ...author }] : [])];
  if (isBanned?.(pages.flatMap(keysOfEmployer))) return true;
  if (!authorSlug) return false;
  const named = await findPerson(db, tenantId, { publicId: authorSlug });
  if (named) return (await findBanned(db, tenantId, [named.id])).size > 0;
  return (await withoutErased(db, tenantId, [{ publicId: authorSlug }])).length === 0;
}

/** Whether an action would reach someone who is banned or was erased, by all that is stored now. */
export async function isForbidden(db: Db, action: Action): Promise<boolean> {
  if (!isContact(action.type)) return false;
  const group =
    !action.personId && action.conversationId
      ? await findConversation(db, { id: action.conversationId })
      : undefined;
  if (group?.hasErased || (await isPostForbidden(db, action))) return true;
  return (await findBanned(db, action.tenantId, await recipientsOf(db, action))).size > 0;
}
