import { getAccount } from '../accounts/store/accounts.js';
import { LONGEST_TEXT } from '../actions/action.js';
import { AndanteError } from '../errors.js';
import type { Conversation } from '../inbox/store/conversations.js';
import { findParticipants } from '../inbox/store/participants.js';
import type { LeadFacts } from '../lists/lead.js';
import { findAllFields } from '../lists/store/lists.js';
import { findLatestFacts } from '../lists/store/rows.js';
import { render } from '../outreach/texts/template.js';
import { faultIn } from '../outreach/texts/template-faults.js';
import { findProfile } from '../people/store/profiles.js';
import { seededRandom } from '../random.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { withChoicesMade } from '../wording/choices.js';
import { companyMismatch } from '../wording/mismatch.js';
import { compareNames } from '../wording/same-person.js';
import { type Addressee, valuesOf } from '../wording/values.js';
import { insertSavedReply, listSavedReplies, type SavedReply } from './store/saved-replies.js';

const MOST_SAVED_REPLIES = 200;

const NAMELESS = { firstName: null, lastName: null };
const NO_FACTS: LeadFacts = { ...NAMELESS, company: null, title: null, details: {}, fields: {} };
const NOBODY: Addressee = {
  facts: NO_FACTS,
  person: { ...NAMELESS, publicId: null, memberId: null, headline: null, location: null },
  profile: undefined,
  trust: 'neither',
};

/** It may use what a campaign's text may, with the fields of any list. */
export async function assertIsTemplate(db: Db, tenantId: string, text: string): Promise<void> {
  const fault = faultIn(text, await findAllFields(db, tenantId));
  if (fault) throw new AndanteError('invalid_request', `${fault}.`, 'Fix the text.').at('text');
}

export async function saveReply(tx: Tx, reply: Omit<SavedReply, 'seq' | 'createdAt'>): Promise<void> {
  await assertIsTemplate(tx.db, reply.tenantId, reply.text);
  if ((await listSavedReplies(tx.db, reply.tenantId)).length >= MOST_SAVED_REPLIES)
    throw new AndanteError(
      'too_large',
      `There can be at most ${MOST_SAVED_REPLIES} saved replies.`,
      'Delete one first.',
    );
  await insertSavedReply(tx, reply);
}

/** The conversation shows who they really are, so LinkedIn is believed wherever a list disagrees. A group is nobody. */
async function addresseeIn(db: Db, { id, accountId, isGroup }: Conversation): Promise<Addressee> {
  const [person] = isGroup ? [] : await findParticipants(db, [id]);
  if (!person) return NOBODY;
  const profile = (await findProfile(db, person.personId))?.profile;
  const listed = (await findLatestFacts(db, person.personId, accountId)) ?? NO_FACTS;
  const names = listed.settled?.name === 'list' ? 'same' : compareNames(listed, profile ?? person);
  // A row with another name may be somebody else's throughout.
  const facts = { same: listed, swapped: { ...listed, ...NAMELESS }, different: NO_FACTS }[names];
  const addressee: Addressee = { facts, person, profile, trust: 'neither' };
  return companyMismatch(addressee) ? { ...addressee, trust: { job: 'linkedin' } } : addressee;
}

/** Returns the text to send, or throws if any part of it cannot be filled in. */
export async function fillSavedReply(db: Db, reply: SavedReply, conversation: Conversation): Promise<string> {
  const [addressee, sender] = [
    await addresseeIn(db, conversation),
    await getAccount(db, conversation.accountId),
  ];
  const random = seededRandom(`${reply.id} ${conversation.id}`);
  const template = withChoicesMade(
    reply.text,
    (options) => options[Math.floor(random() * options.length)] ?? '',
  );
  const result = render(template, valuesOf(addressee, sender.name), LONGEST_TEXT.send);
  if ('reason' in result)
    throw new AndanteError(
      'conflict',
      `"${reply.name}" cannot be used in this conversation. ${result.message}`,
      result.reason === 'mentions_erased'
        ? 'Write this reply yourself, or edit the saved reply.'
        : 'Write this reply yourself, or give the variable a fallback, as in {{company | default: "your company"}}.',
    );
  return result.text;
}
