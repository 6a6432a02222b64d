import { randomUUID } from 'node:crypto';
import { type Selectable, type SelectQueryBuilder, type SqlBool, sql, type Updateable } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import { ERASED_MARK } from '../../wording/erased-mark.js';
import type { Thread } from '../messaging.js';

export type Conversation = Selectable<Tables['conversations']>;
export type Conversations = SelectQueryBuilder<Tables, 'conversations', Conversation>;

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

export function withPerson(query: Conversations, personId: string): Conversations {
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
