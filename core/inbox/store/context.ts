import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { StoredMessage } from './messages.js';

type MessageInContext = StoredMessage & { actionId: string; senderName: string | null };

/** For each action, the last messages that its sender has exchanged with its recipient, oldest first. */
export async function findMessagesBefore(
  db: Db,
  actionIds: readonly string[],
  limit: number,
): Promise<MessageInContext[]> {
  const { rows } = await sql<MessageInContext>`
    select actions.id as action_id, newest.*
    from actions, lateral (
      select messages.*, case when is_group then nullif(concat_ws(' ', first_name, last_name), '') end as sender_name
      from conversations
      join messages on messages.conversation_id = conversations.id and messages.form <> 'system'
      left join people on people.id = messages.sender_id
      where conversations.account_id = actions.account_id and conversations.id in (
        select actions.conversation_id
        union select conversation_id from participants where person_id = actions.person_id)
        and (conversations.id = actions.conversation_id or not is_group and not conversations.sponsored)
      order by messages.sent_at desc, messages.seq desc limit ${limit}) newest
    where actions.id = any(${actionIds})
    order by newest.sent_at, newest.seq`.execute(db);
  return rows;
}
