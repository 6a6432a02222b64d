// These queries track which conversations still have messages to read from LinkedIn.
import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import type { Conversation } from './conversations.js';

export interface Unread {
  accountId: string;
  now: Date;
  /** Leaves out those of which this job has read so many pages. */
  pageLimit?: { jobId: string; pages: number };
}

export type ThreadPart = 'changes' | 'history';

function isToRead(part: ThreadPart, { now, pageLimit }: Unread): RawBuilder<SqlBool> {
  const isWithinLimit = pageLimit
    ? sql`(pages_job_id is distinct from ${pageLimit.jobId} or pages_read < ${pageLimit.pages})`
    : sql`true`;
  const isUnread = part === 'changes' ? sql`changes > changes_read` : sql`history_from is not null`;
  return sql`${isUnread} and (retry_at is null or retry_at <= ${now}) and ${isWithinLimit}`;
}

export function nextToRead(db: Db, part: ThreadPart, unread: Unread, limit: number): Promise<Conversation[]> {
  return db
    .selectFrom('conversations')
    .selectAll()
    .where('accountId', '=', unread.accountId)
    .where(isToRead(part, unread))
    .orderBy('lastActivityAt', 'desc')
    .limit(limit)
    .execute();
}

export interface ConversationCounts extends Record<ThreadPart, number> {
  total: number;
  /** Not read in full. Those under `changes` and `history` can be read now. */
  behind: number;
  failed: number;
}

export async function countConversations(db: Db, unread: Unread): Promise<ConversationCounts> {
  const { rows } = await sql<ConversationCounts>`
    select count(*) as total, count(*) filter (where changes > changes_read or history_from is not null) as behind, count(retry_at) as failed,
      count(*) filter (where ${isToRead('changes', unread)}) as changes, count(*) filter (where ${isToRead('history', unread)}) as history
    from conversations where account_id = ${unread.accountId}`.execute(db);
  return rows[0] as ConversationCounts;
}

export async function retryConversationsNow(tx: Tx, accountId: string): Promise<void> {
  await tx.db
    .updateTable('conversations')
    .set({ retryAt: null })
    .where('accountId', '=', accountId)
    .where('retryAt', 'is not', null)
    .execute();
}

/** Marks the latest conversations up to a time of last activity as changed. A `count` of null marks them all. */
export async function rereadLatest(
  tx: Tx,
  accountId: string,
  upTo: Date,
  count: number | null,
): Promise<void> {
  await sql`
    update conversations set changes = changes + 1
    where id in (
      select id from conversations
      where account_id = ${accountId} and changes > 0 and not sponsored and last_activity_at <= ${upTo}
      order by last_activity_at desc limit ${count})`.execute(tx.db);
}

/** Marks every message of an account to be read again. A conversation that only the data archive has shown may not exist on LinkedIn. */
export async function rereadAll(tx: Tx, accountId: string): Promise<void> {
  await sql`
    update conversations set history_from = last_activity_at, history_down_to = null
    where account_id = ${accountId} and changes > 0`.execute(tx.db);
}
