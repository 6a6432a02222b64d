import { sql, type Updateable } from 'kysely';
import { type Attachment, previewOf } from '../../inbox/messaging.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import { SECOND } from '../../time.js';
import type { Lead } from './leads.js';

/** The last text that each lead's person has written to the lead's own sender, by the lead's id. */
export async function findLastReplies(db: Db, leadIds: readonly string[]): Promise<Map<string, string>> {
  if (leadIds.length === 0) return new Map();
  const { rows } = await sql<{ id: string; text: string; attachments: Attachment[] }>`
    select distinct on (campaign_leads.id) campaign_leads.id, messages.text, messages.attachments
    from campaign_leads
    join participants using (person_id)
    join conversations on conversations.id = participants.conversation_id and conversations.account_id = campaign_leads.account_id
    join messages on messages.conversation_id = conversations.id
    where campaign_leads.id = any(${leadIds}) and not is_group and direction = 'in' and form not in ('recalled', 'system')
    order by campaign_leads.id, messages.sent_at desc, messages.seq desc`.execute(db);
  return new Map(rows.map((reply) => [reply.id, previewOf(reply)]));
}

/** Of these threads, those whose last message is not stored yet, and whose person is a lead that has been approached and has not replied. */
export async function findThreadsAwaitingReply(
  db: Db,
  accountId: string,
  threads: readonly { threadId: string; memberId: string; messageId: string }[],
): Promise<string[]> {
  if (threads.length === 0) return [];
  const { rows } = await sql<{ threadId: string }>`
    select shown.thread_id
    from unnest(
      ${threads.map(({ threadId }) => threadId)}::text[],
      ${threads.map(({ memberId }) => memberId)}::text[],
      ${threads.map(({ messageId }) => messageId)}::text[]) shown(thread_id, member_id, message_id)
    where exists (
        select from people join campaign_leads on person_id = people.id
        where people.tenant_id = (select tenant_id from accounts where id = ${accountId}) and people.member_id = shown.member_id
          and contacted_at is not null and replied_at is null)
      and not exists (
        select from conversations join messages on conversation_id = conversations.id
        where account_id = ${accountId} and conversations.thread_id = shown.thread_id and linkedin_id = shown.message_id)`.execute(
    db,
  );
  return rows.map(({ threadId }) => threadId);
}

/** The lead that last approached a person before a message of theirs. The second allows for LinkedIn's clock. */
export function lockLeadOfReply(tx: Tx, personId: string, sentAt: Date): Promise<Lead | undefined> {
  return tx.db
    .selectFrom('campaignLeads')
    .selectAll()
    .where('personId', '=', personId)
    .where('contactedAt', '<', new Date(sentAt.getTime() + SECOND))
    .orderBy('seq', 'desc')
    .limit(1)
    .forNoKeyUpdate()
    .executeTakeFirst();
}

/** An inbox counts a reply without the campaign's lock, so it writes only the columns that the reply changes. */
export async function updateLeadOfReply(
  tx: Tx,
  id: string,
  change: Updateable<Tables['campaignLeads']>,
): Promise<void> {
  await tx.db.updateTable('campaignLeads').set(change).where('id', '=', id).execute();
  tx.hooks.leadsChanged(tx, [id]);
}
