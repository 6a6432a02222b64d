import { randomUUID } from 'node:crypto';
import { type Insertable, type SqlBool, sql } from 'kysely';
import type { Tables } from '../store/schema.js';
import type { Tx } from '../store/store.js';
import { SECOND } from '../time.js';
import { keepRedacted } from '../wording/erased-mark.js';
import { absenceIn, awayMessage } from './away.js';
import { isSameText, type Message, reactionsKey, searchTextOf } from './messaging.js';
import type { Conversation } from './store/conversations.js';
import type { Revision, StoredMessage } from './store/messages.js';
import { findParticipants } from './store/participants.js';
import { endOutdatedSnooze } from './store/snoozes.js';

/** From LinkedIn, or with no id from its data archive. Its sender is a stored person. */
export type NewMessage = Omit<Message, 'id'> & { id: string | null };

/** The archive gives times to the second. */
const ARCHIVE_PRECISION_MS = 1.5 * SECOND;

const countOfOthers = ({ reactions }: Pick<Message, 'reactions'>): number =>
  reactions.reduce((sum, { count, byOwner }) => sum + count - Number(byOwner ?? false), 0);

/** A reaction that is new, or another than before, must be looked at again. */
function reactedAt(message: NewMessage, before: StoredMessage | undefined, now: Date): Date | null {
  if (countOfOthers(message) === 0) return null;
  const theirs = ({ reactions }: Pick<Message, 'reactions'>): string =>
    reactionsKey({
      reactions: reactions
        .map((one) => ({ ...one, count: countOfOthers({ reactions: [one] }) }))
        .filter(({ count }) => count > 0),
    });
  return before?.reactedAt && theirs(before) === theirs(message) ? before.reactedAt : now;
}

function columnsOf(
  given: NewMessage,
  now: Date,
  before?: StoredMessage,
): Omit<Insertable<Tables['messages']>, 'id' | 'tenantId' | 'conversationId'> {
  const { id, sentAt, attachments, reactions, ...message } = given;
  const absence =
    message.direction === 'in'
      ? (message.automatic ? absenceIn : awayMessage)(message.text, new Date(sentAt))
      : undefined;
  return {
    ...message,
    linkedinId: id,
    sentAt: new Date(sentAt),
    automatic: absence !== undefined,
    awayThrough: absence?.lastDay ?? null,
    attachments: JSON.stringify(attachments),
    reactions: JSON.stringify(reactions),
    reactedAt: reactedAt(given, before, now),
    searchText: searchTextOf(given),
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

/** Reading a thread again must not bring back what an erasure has taken out of it. */
function withRedactionsOf(stored: StoredMessage, message: NewMessage): NewMessage {
  return {
    ...message,
    text: keepRedacted(stored.text, message.text),
    subject: message.subject && keepRedacted(stored.subject, message.subject),
    attachments: message.attachments.map((file, index) => ({
      ...file,
      name: file.name && keepRedacted(stored.attachments[index]?.name, file.name),
    })),
  };
}

function differs(stored: StoredMessage, message: NewMessage): boolean {
  return (
    stored.linkedinId !== message.id ||
    stored.text !== message.text ||
    stored.form !== message.form ||
    reactionsKey(stored) !== reactionsKey(message) ||
    (stored.reactedAt === null) !== (countOfOthers(message) === 0) ||
    stored.attachments.length !== message.attachments.length
  );
}

/** Two reads of a thread can be stored in either order, and no edit or recall is ever taken back. */
function isOlderThan(stored: StoredMessage, { form }: NewMessage): boolean {
  return stored.form === 'recalled' ? form !== 'recalled' : stored.form === 'edited' && form === 'plain';
}

export interface SavedMessages {
  /** Those that this source had not shown before, oldest first. */
  fresh: StoredMessage[];
  /** Those that it had shown in another state. */
  revised: Revision[];
}

/** Stores each message once. */
export async function saveMessages(
  tx: Tx,
  { id: conversationId, tenantId }: Conversation,
  messages: readonly NewMessage[],
): Promise<SavedMessages> {
  if (messages.length === 0) return { fresh: [], revised: [] };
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
  const revised: Revision[] = [];
  const changedIds: string[] = [];
  for (const [index, given] of messages.entries()) {
    const twin = twins[index];
    if (!twin || given.id === null) continue;
    const message = withRedactionsOf(twin, given);
    if (!differs(twin, message) || isOlderThan(twin, message)) continue;
    const row = await tx.db
      .updateTable('messages')
      .set(columnsOf(message, tx.now, twin))
      .where('id', '=', twin.id)
      .returningAll()
      .executeTakeFirstOrThrow();
    if (!isSameText(twin.text, row.text)) changedIds.push(row.id);
    if (twin.linkedinId === null) fresh.push(row);
    else revised.push({ before: twin, message: row });
  }
  // A lead that is held for a reaction or an away message, or should be, must hear of a change to either.
  if (revised.length > 0)
    tx.announce({
      type: 'people',
      personIds: (await findParticipants(tx.db, [conversationId])).map(({ personId }) => personId),
    });
  const rows = messages
    .filter((_, index) => !twins[index])
    .map((message) => ({ ...columnsOf(message, tx.now), id: randomUUID(), tenantId, conversationId }));
  if (rows.length > 0) {
    fresh.push(...(await tx.db.insertInto('messages').values(rows).returningAll().execute()));
    await endOutdatedSnooze(tx, conversationId);
  }
  await tx.hooks.messagesStored(tx, [...changedIds, ...rows.map(({ id }) => id)]);
  return { fresh: fresh.sort((first, second) => first.sentAt.getTime() - second.sentAt.getTime()), revised };
}
