import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { unseenGroupMessageAt } from './group-messages.js';

/**
 * The note of an invitation shows as a message once it is accepted. The same text is a reply if anything has been written to
 * them since they sent it.
 */
const IS_THEIR_NOTE = sql`exists (
  select from invitations theirs
  where theirs.person_id = messages.sender_id and theirs.account_id = conversations.account_id and theirs.direction = 'in'
    and regexp_replace(theirs.note, '\\s', '', 'g') = regexp_replace(messages.text, '\\s', '', 'g') and theirs.note <> ''
    and not exists (
      select from messages written
      where written.conversation_id = conversations.id and written.direction = 'out'
        and written.sent_at >= theirs.sent_at and written.sent_at < messages.sent_at))`;

/** The one rule for what counts as a reply, for a query on `messages` joined with `conversations`. */
export const IS_REPLY = sql<boolean>`(sender_id is not null and not is_group and not messages.sponsored and form <> 'system' and not automatic and not ${IS_THEIR_NOTE})`;

/** What the owner or a campaign wrote to one person. An invitation's note, which shows as a message, counts as that invitation. */
export const SENT_TO_PEOPLE = sql`
  select participants.person_id, messages.id, messages.tenant_id, account_id, sent_at, origin_token, text, reacted_at
  from participants join conversations on conversations.id = participants.conversation_id and not is_group
  join messages on messages.conversation_id = conversations.id and direction = 'out' and form <> 'system'
  where not exists (select from invitations where person_id = participants.person_id and trim(note) = trim(messages.text))`;

export async function findReplies(db: Db, messageIds: readonly string[]): Promise<Set<string>> {
  const { rows } = await sql<{ id: string }>`
    select messages.id from messages join conversations on conversations.id = conversation_id where messages.id = any(${messageIds}) and ${IS_REPLY}`.execute(
    db,
  );
  return new Set(rows.map(({ id }) => id));
}

/** What a person has sent that is no reply, and yet is a reason to wait. */
interface Signals {
  away: { sentAt: Date; through: string | null } | null;
  reactedAt: Date | null;
  wroteInGroupAt: Date | null;
}

export async function findSignals(db: Db, personId: string, writtenSince: Date): Promise<Signals> {
  const { rows } = await sql<Omit<Signals, 'away'> & { sentAt: Date | null; awayThrough: string | null }>`
    select away.*, (select max(reacted_at) from (${SENT_TO_PEOPLE}) sent where person_id = ${personId} and sent_at >= ${writtenSince}) as reacted_at,
      ${unseenGroupMessageAt(sql`${personId}`)} as wrote_in_group_at
    from (select) as one left join (
      select sent_at, away_through from messages join conversations on conversations.id = conversation_id
      where sender_id = ${personId} and automatic and not is_group order by sent_at desc limit 1) away on true`.execute(
    db,
  );
  const { sentAt, awayThrough = null, reactedAt = null, wroteInGroupAt = null } = rows[0] ?? {};
  return { away: sentAt ? { sentAt, through: awayThrough } : null, reactedAt, wroteInGroupAt };
}
