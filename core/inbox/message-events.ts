import { describePerson } from '../people/store/people.js';
import type { Tx } from '../store/store.js';
import { isoTime } from '../time.js';
import type { AboutMessage } from '../webhooks/events.js';
import { recordEvent } from '../webhooks/record-event.js';
import { isSameText, previewOf, reactionsKey } from './messaging.js';
import type { Conversation } from './store/conversations.js';
import { type Revision, type StoredMessage, wasTypedByHand } from './store/messages.js';
import { findParticipants } from './store/participants.js';

/** The sender of their message, or the one recipient of the owner's. */
async function otherPersonOf(
  tx: Tx,
  conversation: Conversation,
  message: StoredMessage,
): Promise<string | null> {
  if (message.direction === 'in') return message.senderId;
  const [recipient] = conversation.isGroup ? [] : await findParticipants(tx.db, [conversation.id]);
  return recipient?.personId ?? null;
}

async function about(tx: Tx, conversation: Conversation, message: StoredMessage): Promise<AboutMessage> {
  const personId = await otherPersonOf(tx, conversation, message);
  const person = personId ? await describePerson(tx.db, personId) : null;
  return {
    conversationId: conversation.id,
    messageId: message.id,
    participantName: person?.name || conversation.title,
    participantUrn: person?.memberId ? `urn:li:fsd_profile:${person.memberId}` : null,
    lastMessage: message.form === 'recalled' ? '' : previewOf(message),
    sentAt: message.sentAt.toISOString(),
    person,
  };
}

/** Reports what tells a message from its earlier state. Adverts and LinkedIn's own notices are never reported. */
export async function reportRevision(
  tx: Tx,
  conversation: Conversation,
  { before, message }: Revision,
): Promise<void> {
  if (message.sponsored || message.form === 'system' || before.form === 'recalled') return;
  const data = { ...(await about(tx, conversation, message)), direction: message.direction };
  if (message.form === 'recalled') return recordEvent(tx, conversation, 'message_recalled', data);
  if (!isSameText(before.text, message.text))
    await recordEvent(tx, conversation, 'message_edited', { ...data, previousText: before.text });
  if (reactionsKey(before) !== reactionsKey(message))
    await recordEvent(tx, conversation, 'message_reacted', { ...data, reactions: message.reactions });
}

/** One that Andante has sent is reported by its action. */
export async function reportNewMessage(
  tx: Tx,
  conversation: Conversation,
  message: StoredMessage,
): Promise<void> {
  if (message.form === 'recalled') return;
  const { direction, automatic, reactions } = message;
  const group = conversation.isGroup;
  if (direction === 'in')
    await recordEvent(tx, conversation, 'message_received', {
      ...(await about(tx, conversation, message)),
      group,
      automatic,
    });
  else if (await wasTypedByHand(tx.db, conversation.accountId, message))
    await recordEvent(tx, conversation, 'message_sent', {
      ...(await about(tx, conversation, message)),
      group,
    });
  if (reactions.length > 0)
    await reportRevision(tx, conversation, { before: { ...message, reactions: [] }, message });
}

export async function reportSeen(
  tx: Tx,
  conversation: Conversation,
  message: StoredMessage,
  seenAt: number,
): Promise<void> {
  await recordEvent(tx, conversation, 'message_seen', {
    ...(await about(tx, conversation, message)),
    seenAt: isoTime(seenAt),
  });
}
