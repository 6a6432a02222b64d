import { randomUUID } from 'node:crypto';
import { type Insertable, type Selectable, type SqlBool, sql } from 'kysely';
import { isSameText, type Message } from '../domain/messaging.js';
import { foldText } from '../domain/text.js';
import { SECOND } from '../domain/time.js';
import type { Conversation } from './conversations.js';
import type { Db } from './database.js';
import { type Page, readPageByTime, type TimePageQuery } from './paging.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';
import { hasAllWords } from './word-search.js';

export type StoredMessage = Selectable<Tables['messages']>;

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

/** Marks the owner's messages up to one as seen, and gives the newest that was not so before. */
export async function markSeen(
  tx: Tx,
  conversationId: string,
  { messageId, seenAt }: { messageId: string; seenAt: number },
): Promise<StoredMessage | undefined> {
  const rows = await tx.db
    .updateTable('messages')
    .set({ seenAt: new Date(seenAt) })
    .where((where) => where.and({ conversationId, direction: 'out' }))
    .where('seenAt', 'is', null)
    .where(
      sql<SqlBool>`sent_at <= (select sent_at from messages where conversation_id = ${conversationId} and linkedin_id = ${messageId})`,
    )
    .returningAll()
    .execute();
  return rows.sort((first, second) => first.sentAt.getTime() - second.sentAt.getTime()).at(-1);
}

export async function findLastMessages(db: Db, conversationIds: readonly string[]): Promise<StoredMessage[]> {
  const { rows } = await sql<StoredMessage>`
    select newest.* from unnest(${conversationIds}::uuid[]) as wanted(id), lateral (
      select * from messages where conversation_id = wanted.id order by sent_at desc, seq desc limit 1) newest`.execute(
    db,
  );
  return rows;
}

/** The owner's messages after a time, apart from those known to be another action's. */
export function findOwnMessagesAfter(
  db: Db,
  { conversationId, actionId, after }: { conversationId: string; actionId: string; after: Date },
): Promise<StoredMessage[]> {
  return db
    .selectFrom('messages')
    .selectAll()
    .where((where) => where.and({ conversationId, direction: 'out' }))
    .where('sentAt', '>=', after)
    .where(sql<SqlBool>`not exists (
      select from actions where actions.conversation_id = messages.conversation_id and actions.id <> ${actionId}
        and (actions.origin_token::text = messages.origin_token or actions.result->>'messageId' = messages.id::text))`)
    .orderBy('sentAt')
    .execute();
}

export interface MessageFilter {
  tenantId: string;
  accountId?: string;
  conversationId?: string;
  direction?: StoredMessage['direction'];
  q?: string;
}

export function listMessages(
  db: Db,
  { accountId, q, ...by }: MessageFilter,
  page: TimePageQuery,
  order: 'asc' | 'desc',
): Promise<Page<StoredMessage>> {
  const query = db
    .selectFrom('messages')
    .selectAll()
    .where((where) => where.and(by))
    .where(hasAllWords('searchText', q));
  const ofAccount = sql<SqlBool>`conversation_id in (select id from conversations where account_id = ${accountId})`;
  return readPageByTime(accountId ? query.where(ofAccount) : query, page, 'sentAt', order);
}
