import { randomUUID } from 'node:crypto';
import { type Insertable, type SqlBool, sql } from 'kysely';
import type { Tables } from '../store/schema.js';
import type { Tx } from '../store/store.js';
import { foldText } from '../text.js';
import { SECOND } from '../time.js';
import { isSameText, type Message } from './messaging.js';
import type { Conversation } from './store/conversations.js';
import type { StoredMessage } from './store/messages.js';

/** From LinkedIn, or with no id from its data archive. Its sender is a stored person. */
export type NewMessage = Omit<Message, 'id'> & { id: string | null };

/** The archive gives times to the second. */
const ARCHIVE_PRECISION_MS = 1.5 * SECOND;

function columnsOf({
  id,
  sentAt,
  attachments,
  reactions,
  ...message
}: NewMessage): Omit<Insertable<Tables['messages']>, 'id' | 'tenantId' | 'conversationId'> {
  return {
    ...message,
    linkedinId: id,
    sentAt: new Date(sentAt),
    attachments: JSON.stringify(attachments),
    reactions: JSON.stringify(reactions),
    searchText: foldText(`${message.subject ?? ''} ${message.text}`),
  };
}

/** The archive has no ids, so its messages are known by their time and direction. The text may have been edited since. */
function takeTwin(
  unclaimed: Set<StoredMessage>,
  message: NewMessage,
  byText: boolean,
): StoredMessage | undefined {
  for (const stored of unclaimed) {
    const fits =
      (message.id === null || stored.linkedinId === null) &&
      stored.direction === message.direction &&
      Math.abs(stored.sentAt.getTime() - message.sentAt) < ARCHIVE_PRECISION_MS &&
      (byText ? isSameText(stored.text, message.text) : (stored.linkedinId ?? message.id) !== null);
    if (fits && unclaimed.delete(stored)) return stored;
  }
  return undefined;
}

function differs(stored: StoredMessage, message: NewMessage): boolean {
  const reactions = ({ reactions }: Pick<Message, 'reactions'>): string =>
    reactions.map(({ emoji, count }) => `${emoji}${count}`).join();
  return (
    stored.linkedinId !== message.id ||
    stored.text !== message.text ||
    stored.form !== message.form ||
    reactions(stored) !== reactions(message) ||
    stored.attachments.length !== message.attachments.length
  );
}

/** Stores each message once, and gives those that this source had not shown before, oldest first. */
export async function saveMessages(
  tx: Tx,
  { id: conversationId, tenantId }: Conversation,
  messages: readonly NewMessage[],
): Promise<StoredMessage[]> {
  if (messages.length === 0) return [];
  const times = messages.map(({ sentAt }) => sentAt);
  const [from, to] = [
    new Date(Math.min(...times) - ARCHIVE_PRECISION_MS),
    new Date(Math.max(...times) + ARCHIVE_PRECISION_MS),
  ];
  const nearby = await tx.db
    .selectFrom('messages')
    .selectAll()
    .where('conversationId', '=', conversationId)
    .where(
      sql<SqlBool>`(linkedin_id = any(${messages.map(({ id }) => id)}) or sent_at between ${from} and ${to})`,
    )
    .execute();
  const unclaimed = new Set(nearby);
  const twins = messages
    .map(
      (message) =>
        nearby.find(({ linkedinId }) => linkedinId !== null && linkedinId === message.id) ??
        takeTwin(unclaimed, message, true),
    )
    .map((twin, index) => twin ?? takeTwin(unclaimed, messages[index] as NewMessage, false));

  const fresh: StoredMessage[] = [];
  for (const [index, message] of messages.entries()) {
    const twin = twins[index];
    if (!twin || message.id === null || !differs(twin, message)) continue;
    const row = await tx.db
      .updateTable('messages')
      .set(columnsOf(message))
      .where('id', '=', twin.id)
      .returningAll()
      .executeTakeFirstOrThrow();
    if (twin.linkedinId === null) fresh.push(row);
  }
  const rows = messages
    .filter((_, index) => !twins[index])
    .map((message) => ({ ...columnsOf(message), id: randomUUID(), tenantId, conversationId }));
  if (rows.length > 0)
    fresh.push(...(await tx.db.insertInto('messages').values(rows).returningAll().execute()));
  return fresh.sort((first, second) => first.sentAt.getTime() - second.sentAt.getTime());
}
