import { z } from 'zod';
import type { Account } from '../../core/accounts/store/accounts.js';
import type { ActionType } from '../../core/actions/action.js';
import { AndanteError } from '../../core/errors.js';
import { type Conversation, findConversation } from '../../core/inbox/store/conversations.js';
import { findParticipants } from '../../core/inbox/store/participants.js';
import { parsePersonAddress } from '../../core/people/address.js';
import { linkedInIdsOf } from '../../core/people/external-ids.js';
import { savePerson } from '../../core/people/identity.js';
import { threadIdIn } from '../../core/people/page-ids.js';
import { findPerson, type Person } from '../../core/people/store/people.js';
import type { Db } from '../../core/store/database.js';
import type { Tx } from '../../core/store/store.js';
import type { Reach } from '../../core/tenants/store/reach.js';
import { found, idParams, personRefOf } from '../http/schemas.js';
import type { ActionRequest } from './action-call.js';

export const recipientSchema = z.strictObject({
  profileUrl: z.string().optional().describe('A profile URL, URN or id, a personId, or `external:ID`.'),
  profileUrn: z
    .string()
    .optional()
    .describe('A member id or URN. If you also give `profileUrl`, both must be the same person.'),
});
export type Recipient = z.infer<typeof recipientSchema>;

function mismatch(what: string): AndanteError {
  return new AndanteError(
    'wrong_recipient',
    `${what}, so nothing was sent.`,
    'Give only one of them, or check both.',
  );
}

/** The stored person that a request names, and the member that they must turn out to be. */
async function resolveRecipient(
  tx: Tx,
  account: Account,
  { profileUrl, profileUrn }: Recipient,
): Promise<{ person: Person; memberId?: string }> {
  const address = profileUrl ?? profileUrn;
  if (address === undefined)
    throw new AndanteError('invalid_request', 'The request has no recipient.', 'Give `profileUrl`.');
  const memberId = profileUrn === undefined ? undefined : parsePersonAddress(profileUrn).memberId;
  if (profileUrn !== undefined && !memberId)
    throw new AndanteError(
      'invalid_address',
      '`profileUrn` is not a member id or its URN.',
      'Give a URL in `profileUrl` instead.',
    );
  const person = await savePerson(
    tx,
    account.tenantId,
    await linkedInIdsOf(tx.db, account.tenantId, address),
  );
  if (memberId && person.memberId && person.memberId !== memberId)
    throw mismatch('The URL and the member id belong to different people');
  if (person.memberId === account.memberId || (person.publicId && person.publicId === account.publicId)) {
    throw new AndanteError('invalid_request', "This is the account's own profile.", 'Name someone else.');
  }
  return { person, memberId: memberId ?? undefined };
}

export async function toPerson(
  tx: Tx,
  account: Account,
  type: ActionType,
  recipient: Recipient,
): Promise<ActionRequest> {
  const { person, memberId } = await resolveRecipient(tx, account, recipient);
  return { type, personId: person.id, options: { memberId } };
}

/** Finds a conversation by its id in Andante, or by the URL, URN or id of LinkedIn's thread. */
export function getConversation(
  db: Db,
  by: Reach & { accountId?: string },
  id: string,
): Promise<Conversation> {
  const threadId = threadIdIn(id);
  return found(
    findConversation(db, { ...by, ...(idParams.safeParse({ id }).data ?? { threadId }) }),
    'conversation',
    '/api/conversations',
  );
}

/** The one other person of a conversation. A group has none. */
export async function counterpartIn(
  tx: Tx,
  conversation: Conversation,
  { profileUrl, profileUrn }: Recipient,
): Promise<string | undefined> {
  const [only] = conversation.isGroup ? [] : await findParticipants(tx.db, [conversation.id]);
  for (const address of [profileUrl, profileUrn]) {
    if (address === undefined) continue;
    const named = await findPerson(tx.db, conversation.tenantId, personRefOf(address));
    if (!named || named.id !== only?.personId)
      throw mismatch('The conversation is not known to be with that person');
  }
  return only?.personId;
}
