import { type RawBuilder, sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Action } from './actions.js';

export type OvertakenDraft = Pick<Action, 'id' | 'jobId'> & { lastMessageSeq: number };

/** History from before the account's first poll is no news. */
export function findDraftsOvertakenBy(db: Db, messageIds: readonly string[]): Promise<OvertakenDraft[]> {
  return findOvertaken(
    db,
    sql`messages.id = any(${messageIds}) and messages.sent_at > least(inboxes.baseline_at, drafts.created_at)`,
  );
}

/** Nothing unless a message that is stored was written after the action, and was not yet its reason for being asked again. */
export async function findIfOvertaken(db: Db, { id, options }: Action): Promise<OvertakenDraft | undefined> {
  const [draft] = await findOvertaken(
    db,
    sql`drafts.id = ${id} and messages.sent_at > drafts.created_at and messages.seq > ${options.afterMessageSeq ?? 0}`,
  );
  return draft;
}

/**
 * The direct messages and invitations that need approval and have not left, in whose conversation there is such a message.
 * One that was itself sent with an approval does not count.
 */
async function findOvertaken(db: Db, isNews: RawBuilder<unknown>): Promise<OvertakenDraft[]> {
  const { rows } = await sql<OvertakenDraft>`
    select drafts.id, drafts.job_id, max(messages.seq) as last_message_seq
    from messages
    join conversations on conversations.id = messages.conversation_id
    join inboxes on inboxes.account_id = conversations.account_id
    join actions drafts on drafts.account_id = conversations.account_id and drafts.ended_at is null
    where ${isNews}
      and not messages.sponsored and messages.form <> 'system'
      and drafts.step_id is null and drafts.type in ('send', 'connect') and drafts.sends = 0
      and (drafts.status = 'awaiting_approval' or drafts.status = 'queued' and drafts.options ? 'settledText')
      and (drafts.conversation_id = conversations.id
        or not is_group and drafts.person_id in (select person_id from participants where conversation_id = conversations.id))
      and (messages.direction = 'in' or not exists (
        select from actions approved
        where (approved.conversation_id = conversations.id or approved.person_id = drafts.person_id)
          and approved.options ? 'settledText' and approved.sends > 0
          and (approved.origin_token::text = messages.origin_token or approved.text = messages.text)))
    group by drafts.id
    order by drafts.seq`.execute(db);
  return rows;
}
