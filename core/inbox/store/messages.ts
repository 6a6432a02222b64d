import { type Selectable, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { type Page, readPageByTime, type TimePageQuery } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { hasAllWords } from '../../store/word-search.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';

export type StoredMessage = Selectable<Tables['messages']>;

export interface Revision {
  before: StoredMessage;
  message: StoredMessage;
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

/** The owner's messages that bear an action's token or date from `since` on, apart from those known to be another action's. */
export function findOwnMessages(
  db: Db,
  conversationIds: readonly string[],
  { id, accountId, originToken }: { id: string; accountId: string; originToken: string },
  since: number,
): Promise<StoredMessage[]> {
  return db
    .selectFrom('messages')
    .selectAll()
    .where(sql<SqlBool>`conversation_id = any(${conversationIds})`)
    .where('direction', '=', 'out')
    .where(sql<SqlBool>`(origin_token = ${originToken} or sent_at >= ${Number.isFinite(since) ? new Date(since) : null} and not exists (
      select from actions where actions.conversation_id = messages.conversation_id and actions.id <> ${id}
        and (actions.origin_token::text = messages.origin_token or actions.result->>'messageId' = messages.id::text)) and not exists (
      select from actions where account_id = ${accountId} and ended_at is null and actions.origin_token::text = messages.origin_token))`)
    .orderBy('sentAt')
    .execute();
}

/** Whether one of the owner's messages is neither an action's nor an invitation's note, which LinkedIn also shows as a message. */
export async function wasTypedByHand(
  db: Db,
  accountId: string,
  { id, conversationId, originToken, text }: StoredMessage,
): Promise<boolean> {
  const isToThem = sql`person_id in (select person_id from participants where conversation_id = ${conversationId})`;
  const { rows } = await sql`
    select from (
      select * from actions where conversation_id = ${conversationId} union all select * from actions where ${isToThem}) actions
    where account_id = ${accountId} and type = 'send' and (origin_token::text = ${originToken} or result->>'messageId' = ${id}
      or ended_at is null and sends > 0 and trim(text) = trim(${text}))
    union all
    select from invitations where account_id = ${accountId} and direction = 'out' and ${isToThem} and trim(note) = trim(${text})
    limit 1`.execute(db);
  return rows.length === 0;
}

export interface MessageFilter extends Reach {
  conversationId?: string;
  /** All messages of the conversations that this person takes part in. */
  personId?: string;
  direction?: StoredMessage['direction'];
  q?: string;
}

export function listMessages(
  db: Db,
  { accountIds, personId, q, ...by }: MessageFilter,
  page: TimePageQuery,
  order: 'asc' | 'desc',
): Promise<Page<StoredMessage>> {
  const query = db
    .selectFrom('messages')
    .selectAll()
    .where((where) => where.and(by))
    .where(hasAllWords('searchText', q))
    .$if(personId !== undefined, (all) =>
      all.where(
        sql<SqlBool>`conversation_id in (select conversation_id from participants where person_id = ${personId})`,
      ),
    );
  const ofAccount = sql<SqlBool>`conversation_id in (select id from conversations where ${isOfAccounts('accountId', accountIds)})`;
  return readPageByTime(accountIds ? query.where(ofAccount) : query, page, 'sentAt', order);
}
