import { sql } from 'kysely';
import { type Attachment, previewOf } from '../../inbox/messaging.js';
import type { Db } from '../../store/database.js';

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
