import { randomUUID } from 'node:crypto';
import type { RawBuilder } from 'kysely';
import { type Selectable, type SelectQueryBuilder, type SqlBool, sql, type Updateable } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import { REMARK_COLUMNS, type Remarks, type RemarksQuery } from '../../people/remarks.js';
import { PERSON_COLUMNS, type PersonSummary } from '../../people/store/people.js';
import { withRemarks } from '../../people/store/remarks.js';
import { isPersonFoundBy } from '../../people/store/search-conditions.js';
import type { Db } from '../../store/database.js';
import { type Page, readPageByTime, type TimePageQuery } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { hasAllWords } from '../../store/word-search.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import { ERASED_MARK } from '../../wording/erased-mark.js';
import type { Thread } from '../messaging.js';
import { pendingRepliesOf } from './pending-replies.js';

export type Conversation = Selectable<Tables['conversations']>;
type Conversations = SelectQueryBuilder<Tables, 'conversations', Conversation>;

export type ThreadFacts = Omit<Thread, 'participants' | 'lastMessage'>;

/** `reread` says when its messages must be read again. `never` leaves a stored conversation's facts as they are. */
export async function saveConversation(
  tx: Tx,
  account: Account,
  { threadId, group, lastActivityAt, title, inmail, sponsored, archived, canReply, unreadCount }: ThreadFacts,
  personIds: readonly string[],
  reread: 'always' | 'if_newer' | 'never',
): Promise<Conversation> {
  const facts = { title, inmail, sponsored, archived, canReply, unreadCount, isGroup: group };
  const isNews =
    reread === 'always'
      ? sql`true`
      : sql`conversations.changes = 0 or excluded.last_activity_at > conversations.last_activity_at`;
  const newest = sql<Date>`greatest(excluded.last_activity_at, conversations.last_activity_at)`;
  const conversation = await tx.db
    .insertInto('conversations')
    .values({
      ...facts,
      id: randomUUID(),
      tenantId: account.tenantId,
      accountId: account.id,
      threadId,
      lastActivityAt: new Date(lastActivityAt),
      changes: Number(reread !== 'never'),
      createdAt: tx.now,
    })
    .onConflict((conflict) =>
      conflict.columns(['accountId', 'threadId']).doUpdateSet(
        reread === 'never'
          ? {
              lastActivityAt: sql`case when conversations.changes = 0 then ${newest} else conversations.last_activity_at end`,
            }
          : {
              ...facts,
              // LinkedIn's title would bring back whoever an erasure has taken out of it.
              title: sql`case when strpos(conversations.title, ${ERASED_MARK}) > 0 then conversations.title else excluded.title end`,
              lastActivityAt: newest,
              changes: sql`conversations.changes + (${isNews})::integer`,
            },
      ),
    )
    .returningAll()
    .executeTakeFirstOrThrow();
  if (personIds.length > 0) {
    await tx.db
      .insertInto('participants')
      .values(personIds.map((personId) => ({ conversationId: conversation.id, personId })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  return conversation;
}

export async function updateConversation(
  tx: Tx,
  id: string,
  change: Updateable<Tables['conversations']>,
): Promise<void> {
  await tx.db.updateTable('conversations').set(change).where('id', '=', id).execute();
}

export function findConversation(
  db: Db,
  { accountIds, ...by }: Partial<Reach & Pick<Conversation, 'id' | 'accountId' | 'threadId'>>,
): Promise<Conversation | undefined> {
  return db
    .selectFrom('conversations')
    .selectAll()
    .where((where) => where.and(by))
    .where(isOfAccounts('accountId', accountIds))
    .executeTakeFirst();
}

function withPerson(query: Conversations, personId: string): Conversations {
  return query.where(
    sql<SqlBool>`id in (select conversation_id from participants where person_id = ${personId})`,
  );
}

/** Those with one person that are no group and no advert, the latest first. */
export function findDirectConversations(
  db: Db,
  accountId: string,
  personId: string,
): Promise<Conversation[]> {
  return withPerson(db.selectFrom('conversations').selectAll(), personId)
    .where((where) => where.and({ accountId, isGroup: false, sponsored: false }))
    .orderBy('lastActivityAt', 'desc')
    .execute();
}

/** The groups that an account shares with a person, the latest first. */
export function findSharedGroups(
  db: Db,
  accountId: string,
  personId: string,
  limit: number,
): Promise<Conversation[]> {
  return withPerson(db.selectFrom('conversations').selectAll(), personId)
    .where((where) => where.and({ accountId, isGroup: true }))
    .orderBy('lastActivityAt', 'desc')
    .limit(limit)
    .execute();
}

/** Where a message to one person belongs. */
export async function findDirectConversation(
  db: Db,
  accountId: string,
  personId: string,
): Promise<Conversation | undefined> {
  return (await findDirectConversations(db, accountId, personId)).find(({ canReply }) => canReply);
}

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

/** Has the changes of the latest conversations read again, up to a time of last activity. */
export async function rereadLatest(tx: Tx, accountId: string, upTo: Date, count: number): Promise<void> {
  await sql`
    update conversations set changes = changes + 1
    where id in (
      select id from conversations
      where account_id = ${accountId} and changes > 0 and not sponsored and last_activity_at <= ${upTo}
      order by last_activity_at desc limit ${count})`.execute(tx.db);
}

/** Has every message of an account read again. A conversation that only the data archive has shown may not exist on LinkedIn. */
export async function rereadAll(tx: Tx, accountId: string): Promise<void> {
  await sql`
    update conversations set history_from = last_activity_at, history_down_to = null
    where account_id = ${accountId} and changes > 0`.execute(tx.db);
}

/** Conversations that a list is limited to, or leaves out. */
export interface IdSet {
  ids: readonly string[];
  isIn: boolean;
}

export interface ConversationFilter extends Reach, RemarksQuery {
  personId?: string;
  campaignId?: string;
  unread?: boolean;
  unsent?: boolean;
  snoozed?: boolean;
  now: Date;
  sets?: IdSet[];
  sponsored?: boolean;
  q?: string;
}

export async function listConversations(
  db: Db,
  {
    accountIds,
    personId,
    campaignId,
    unread,
    unsent,
    snoozed,
    now,
    sets = [],
    q,
    tag,
    outcome,
    ...by
  }: ConversationFilter,
  page: TimePageQuery,
): Promise<Page<Conversation>> {
  let query: Conversations = db
    .selectFrom('conversations')
    .selectAll()
    .where((where) => where.and(by))
    .where(isOfAccounts('accountId', accountIds));
  if (personId) query = withPerson(query, personId);
  if (unread !== undefined) query = query.where('unreadCount', unread ? '>' : '=', 0);
  if (snoozed !== undefined)
    query = query.where(sql<SqlBool>`coalesce(snoozed_until > ${now}, false) = ${snoozed}`);
  for (const { ids, isIn } of sets)
    query = query.where(isIn ? sql<SqlBool>`id = any(${ids})` : sql<SqlBool>`id <> all(${ids})`);
  if (unsent !== undefined)
    query = query.where(
      sql<SqlBool>`(id in (select shown_in from ${pendingRepliesOf({ tenantId: by.tenantId, accountIds })})) = ${unsent}`,
    );
  if (campaignId)
    query = query.where(sql<SqlBool>`not is_group and (id, account_id) in (
      select conversation_id, account_id from participants join campaign_leads using (person_id) where campaign_id = ${campaignId})`);
  const remarked = await withRemarks(db, by.tenantId, { tag, outcome });
  if (remarked)
    query = query.where(sql<SqlBool>`not is_group and id in (
      select conversation_id from participants join people on people.id = person_id where tenant_id = ${by.tenantId} and ${remarked})`);
  if (q) {
    query = query.where(sql<SqlBool>`id in (
      select conversation_id from messages where tenant_id = ${by.tenantId} and ${hasAllWords('searchText', q)}
      union select conversation_id from participants join people on people.id = person_id
        where tenant_id = ${by.tenantId} and ${isPersonFoundBy(q)})`);
  }
  return readPageByTime(query, page, 'lastActivityAt', 'desc');
}

export function findParticipants(
  db: Db,
  conversationIds: readonly string[],
): Promise<(PersonSummary & Remarks & { conversationId: string; personId: string })[]> {
  return db
    .selectFrom('participants')
    .innerJoin('people', 'people.id', 'participants.personId')
    .select(['conversationId', 'personId', ...PERSON_COLUMNS, ...REMARK_COLUMNS])
    .where(sql<SqlBool>`conversation_id = any(${conversationIds})`)
    .orderBy('people.seq')
    .execute();
}

/** The account of each of these conversations, by the conversation's id. */
export async function findAccountsOf(
  db: Db,
  conversationIds: readonly string[],
): Promise<Map<string, { accountId: string; userId: string }>> {
  const rows = await db
    .selectFrom('conversations')
    .innerJoin('accounts', 'accounts.id', 'conversations.accountId')
    .select(['conversations.id', 'accountId', 'userId'])
    .where(sql<SqlBool>`conversations.id = any(${conversationIds})`)
    .execute();
  return new Map(rows.map(({ id, ...account }) => [id, account]));
}

/** Participants known only from the archive. */
export function findUnidentified(
  db: Db,
  accountId: string,
  threadIds: readonly string[],
): Promise<(PersonSummary & { personId: string; threadId: string; conversationId: string })[]> {
  return db
    .selectFrom('conversations')
    .innerJoin('participants', 'participants.conversationId', 'conversations.id')
    .innerJoin('people', 'people.id', 'participants.personId')
    .select(['threadId', 'conversationId', 'personId', ...PERSON_COLUMNS])
    .where('accountId', '=', accountId)
    .where(sql<SqlBool>`thread_id = any(${threadIds})`)
    .where('memberId', 'is', null)
    .execute();
}

export async function removeParticipant(
  tx: Tx,
  { conversationId, personId }: Tables['participants'],
): Promise<void> {
  await tx.db
    .deleteFrom('participants')
    .where((where) => where.and({ conversationId, personId }))
    .execute();
}
