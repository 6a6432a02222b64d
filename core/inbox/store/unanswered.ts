import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';
import { IS_REPLY } from './replies.js';
import { endOutdatedSnooze } from './snoozes.js';

/** An inbox brings years of history with it, and nobody waits for a reply to that. */
const HISTORY_BEGINS = sql`(select created_at - interval '30 days' from accounts where id = conversations.account_id)`;

export interface LastWordFilter extends Reach {
  conversationIds?: readonly string[];
  dismissed: boolean;
  now: Date;
}

/** The conversations in which a person had the last word, and no reply is on its way. */
export async function findLastWords(
  db: Db,
  { tenantId, accountIds, conversationIds, dismissed }: LastWordFilter,
): Promise<{ id: string; senderId: string }[]> {
  const { rows } = await sql<{ id: string; senderId: string }>`
    select conversations.id, sender_id from conversations, lateral (
      select * from messages where conversation_id = conversations.id and form not in ('system', 'recalled') and not automatic
      order by sent_at desc, seq desc limit 1) messages
    where conversations.tenant_id = ${tenantId} and ${isOfAccounts('accountId', accountIds)}
      and ${conversationIds ? sql`conversations.id = any(${conversationIds})` : sql`true`}
      and snoozed_until is null and can_reply and not archived and not is_group and not conversations.sponsored and last_activity_at > ${HISTORY_BEGINS}
      and ${IS_REPLY} and sent_at > ${HISTORY_BEGINS} and coalesce(sent_at <= dismissed_through, false) = ${dismissed}
      and not exists (
        select from actions where person_id = sender_id and account_id = conversations.account_id
          and type = 'send' and step_id is null and status in ('queued', 'sending', 'verifying')
          and (send_at is null or actions.created_at >= sent_at))`.execute(db);
  return rows;
}

/** The conversations whose snooze has run out, whoever had the last word, unless a message has been queued in them since. */
export async function findDueSnoozes(
  db: Db,
  { tenantId, accountIds, conversationIds, now }: LastWordFilter,
): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id from conversations
    where tenant_id = ${tenantId} and ${isOfAccounts('accountId', accountIds)} and snoozed_until <= ${now}
      and ${conversationIds ? sql`id = any(${conversationIds})` : sql`true`}
      and not exists (
        select from actions where conversation_id = conversations.id and actions.created_at >= snoozed_until
          and type = 'send' and status in ('queued', 'sending', 'verifying'))`.execute(db);
  return rows.map(({ id }) => id);
}

/** With `messageId`, a message that has come since that one still waits. False if the conversation has no such message. */
export async function dismissConversation(
  tx: Tx,
  id: string,
  { messageId, until }: { messageId?: string; until: Date | null },
): Promise<boolean> {
  const { rows } = await sql<{ through: Date | null }>`
    update conversations set snoozed_until = ${until}, dismissed_through = (
      select max(sent_at) from messages where conversation_id = ${id} and id = coalesce(${messageId ?? null}::uuid, id))
    where id = ${id} returning dismissed_through as through`.execute(tx.db);
  await endOutdatedSnooze(tx, id);
  return messageId === undefined || Boolean(rows[0]?.through);
}
