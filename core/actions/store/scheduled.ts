import { type RawBuilder, sql } from 'kysely';
import { IS_GROUP_MESSAGE } from '../../inbox/store/group-messages.js';
import { IS_REPLY } from '../../inbox/store/replies.js';
import type { Db } from '../../store/database.js';
import { type Action, IS_SCHEDULED } from './actions.js';

type Recipient = Pick<Action, 'accountId'> & Partial<Pick<Action, 'personId' | 'conversationId'>>;

/** A scheduled message, and a message from its recipient that came first. */
export type Answered = Pick<Action, 'id' | 'jobId'> & { replyId: string };

export async function countScheduled(db: Db, accountId: string): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from actions where account_id = ${accountId} and ${IS_SCHEDULED}`.execute(db);
  return rows[0]?.count ?? 0;
}

/** Up to when the inbox has shown all that a recipient wrote. Null before its first poll. */
export async function findSeenThrough(
  db: Db,
  { accountId, personId, conversationId }: Recipient,
): Promise<Date | null> {
  const { rows } = await sql<{ at: Date | null }>`
    select greatest(newest_at, (
      select max(sent_at) from messages join conversations on conversations.id = conversation_id
      where conversations.account_id = ${accountId} and conversation_id in (
        select ${conversationId ?? null}::uuid
        union select conversation_id from participants where person_id = ${personId ?? null}))) as at
    from inboxes where account_id = ${accountId} and newest_at > 'epoch'`.execute(db);
  return rows[0]?.at ?? null;
}

/** In a group anyone's message counts. An away message never does. */
async function findAnswered(db: Db, among: RawBuilder<unknown>): Promise<Answered[]> {
  const { rows } = await sql<Answered>`
    select distinct on (actions.seq) actions.id, job_id, messages.id as reply_id
    from actions
    join conversations on conversations.account_id = actions.account_id and conversations.id in (
      select actions.conversation_id union select conversation_id from participants where person_id = actions.person_id)
    join messages on messages.conversation_id = conversations.id and sent_at > unless_reply_after
    where ${among} and ${IS_SCHEDULED} and status in ('queued', 'awaiting_approval')
      and (${IS_REPLY} or conversations.id = actions.conversation_id and ${IS_GROUP_MESSAGE} and not automatic)
    order by actions.seq, sent_at`.execute(db);
  return rows;
}

export function findAnsweredBy(db: Db, messageIds: readonly string[]): Promise<Answered[]> {
  const accountIds = sql`array(
    select account_id from conversations where id in (select conversation_id from messages where id = any(${messageIds})))`;
  return findAnswered(db, sql`messages.id = any(${messageIds}) and actions.account_id = any(${accountIds})`);
}

export async function findIfAnswered(db: Db, actionId: string): Promise<Answered | undefined> {
  return (await findAnswered(db, sql`actions.id = ${actionId}`))[0];
}
