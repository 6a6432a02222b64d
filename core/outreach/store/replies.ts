import { sql } from 'kysely';
import type { Db } from '../../store/database.js';

/** The last text that each lead's person has written to the lead's own sender, by the lead's id. */
export async function findLastReplies(db: Db, leadIds: readonly string[]): Promise<Map<string, string>> {
  if (leadIds.length === 0) return new Map();
  const { rows } = await sql<{ id: string; text: string }>`
    select distinct on (prospects.id) prospects.id, messages.text
    from prospects
    join participants using (person_id)
    join conversations on conversations.id = participants.conversation_id and conversations.account_id = prospects.account_id
    join messages on messages.conversation_id = conversations.id
    where prospects.id = any(${leadIds}) and not is_group and direction = 'in' and form not in ('recalled', 'system')
    order by prospects.id, messages.sent_at desc, messages.seq desc`.execute(db);
  return new Map(rows.map(({ id, text }) => [id, text]));
}
