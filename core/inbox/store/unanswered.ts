import { type SqlBool, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { IS_REPLY } from './replies.js';

/** An inbox brings years of history with it, and nobody waits for an answer to that. */
const HISTORY_BEGINS = sql`(select created_at - interval '30 days' from accounts where id = conversations.account_id)`;

/** For a query on `conversations`: a person had the last word, may be written to, and no answer is on its way. */
export const IS_UNANSWERED = sql<SqlBool>`(
  can_reply and not archived and not is_group and not conversations.sponsored and last_activity_at > ${HISTORY_BEGINS} and exists (
    select from (
      select * from messages where conversation_id = conversations.id and form not in ('system', 'recalled') and not automatic
      order by sent_at desc, seq desc limit 1) messages
    where ${IS_REPLY} and sent_at > greatest(dismissed_through, ${HISTORY_BEGINS})
      and not exists (select from do_not_contact where person_id = sender_id)
      and not exists (
        select from actions where person_id = sender_id and account_id = conversations.account_id
          and type = 'send' and step_id is null and status in ('queued', 'sending', 'verifying'))))`;

export async function findUnanswered(db: Db, conversationIds: readonly string[]): Promise<Set<string>> {
  const { rows } = await sql<{ id: string }>`
    select id from conversations where id = any(${conversationIds}) and ${IS_UNANSWERED}`.execute(db);
  return new Set(rows.map(({ id }) => id));
}

/** With `messageId`, a message that has come since that one still waits. False if the conversation has no such message. */
export async function dismissConversation(tx: Tx, id: string, messageId?: string): Promise<boolean> {
  const { rows } = await sql<{ through: Date | null }>`
    update conversations set dismissed_through = (
      select max(sent_at) from messages where conversation_id = ${id} and id = coalesce(${messageId ?? null}::uuid, id))
    where id = ${id} returning dismissed_through as through`.execute(tx.db);
  return messageId === undefined || Boolean(rows[0]?.through);
}
