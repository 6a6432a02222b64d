import { sql } from 'kysely';
import type { Tx } from '../../store/store.js';

// A snooze is a dismissal that runs out. So `dismissed_through` also says which messages the owner had seen when they snoozed it.

/** Ends a conversation's snooze if they have written since it began, or if the owner has written since it ran out. */
export async function endOutdatedSnooze(tx: Tx, conversationId: string): Promise<void> {
  await sql`
    update conversations set snoozed_until = null
    where id = ${conversationId} and snoozed_until is not null and exists (
      select from messages
      where conversation_id = conversations.id and form <> 'system' and not automatic and not messages.sponsored
        and sent_at > case direction when 'in' then coalesce(dismissed_through, '-infinity') else snoozed_until end)`.execute(
    tx.db,
  );
}
