import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';

/** What a person has written in a group, for a query on `messages` joined with `conversations`. */
export const IS_GROUP_MESSAGE = sql<boolean>`(sender_id is not null and is_group and not messages.sponsored and form <> 'system')`;

const markOf = (personId: RawBuilder<unknown>, kind: string): RawBuilder<Date | null> =>
  sql`(select at from contact_marks where person_id = ${personId} and kind = ${sql.lit(kind)})`;

/** The mark stands in for messages that have been deleted. */
const lastGroupMessageAt = (personId: RawBuilder<unknown>): RawBuilder<Date | null> => sql`
  greatest(
    (select max(sent_at) from messages join conversations on conversations.id = conversation_id
      where sender_id = ${personId} and ${IS_GROUP_MESSAGE}),
    ${markOf(personId, 'wrote_in_group')})`;

/** When a person last wrote in a group with any of the tenant's accounts, unless the owner has chosen to go on after that. */
export const unseenGroupMessageAt = (personId: RawBuilder<unknown>): RawBuilder<Date | null> => sql`
  (select last.at from (select ${lastGroupMessageAt(personId)} as at) last
    where last.at > coalesce(${markOf(personId, 'group_seen')}, '-infinity'))`;

export async function findUnseenGroupMessages(
  db: Db,
  personIds: readonly string[],
): Promise<Map<string, Date | null>> {
  const { rows } = await sql<{ id: string; sentAt: Date | null }>`
    select id, ${unseenGroupMessageAt(sql`people.id`)} as sent_at
    from people where id = any(${personIds})`.execute(db);
  return new Map(rows.map(({ id, sentAt }) => [id, sentAt]));
}

/** Covers only what is stored, so a message that has yet to be synced still counts as unseen. */
export async function markGroupMessagesSeen(tx: Tx, personId: string): Promise<void> {
  await sql`
    insert into contact_marks (person_id, kind, at)
    select id, 'group_seen', last.at
    from people, lateral (select ${lastGroupMessageAt(sql`people.id`)} as at) last
    where id = ${personId} and last.at is not null
    on conflict (person_id, kind) do update set at = greatest(contact_marks.at, excluded.at)`.execute(tx.db);
}
