import { type RawBuilder, sql } from 'kysely';
import type { Action } from '../../actions/store/actions.js';
import type { Db } from '../../store/database.js';
import { isOfAccounts, type Reach } from '../../tenants/store/reach.js';

/** The conversations that show an action. A message to a person has no conversation of its own until it leaves. */
const THREADS = sql`
  select actions.conversation_id as id where actions.conversation_id is not null
  union all select threads.id from participants join conversations threads on threads.id = participants.conversation_id
  where actions.conversation_id is null and participants.person_id = actions.person_id
    and threads.account_id = actions.account_id and not threads.is_group and not threads.sponsored`;

/** Retrying a text that was sent again in any other way would send it twice. */
const WAS_SAID_SINCE = sql`(
  exists (
    select from actions later
    where (later.person_id = actions.person_id or later.conversation_id = actions.conversation_id)
      and later.account_id = actions.account_id and later.type = 'send' and later.seq > actions.seq and later.text = actions.text)
  or exists (
    select from messages
    where messages.conversation_id in (${THREADS}) and direction = 'out' and sent_at >= actions.created_at and messages.text = actions.text))`;

/**
 * For a query on `actions`: a message that is no campaign's, has not gone, and has not been given up. An error with the code
 * `cancelled` means that its owner gave it up. The first line is the condition of an index.
 */
const IS_PENDING = sql`
  actions.type = 'send' and actions.step_id is null and actions.dismissed_at is null and actions.status not in ('completed', 'cancelled')
  and (actions.ended_at is null or actions.error->>'code' <> 'cancelled' and not ${WAS_SAID_SINCE})`;

/** A table of the pending replies, with a row for each conversation that shows one, in `shown_in`. */
export function pendingRepliesOf({ tenantId, accountIds }: Reach): RawBuilder<unknown> {
  return sql`(
    select actions.*, shown.id as shown_in from actions, lateral (${THREADS}) shown
    where actions.tenant_id = ${tenantId} and ${isOfAccounts('actions.accountId', accountIds)} and ${IS_PENDING}) pending`;
}

/** Oldest first. */
export async function findPendingReplies(
  db: Db,
  reach: Reach,
  conversationIds: readonly string[],
): Promise<(Action & { shownIn: string })[]> {
  const { rows } = await sql<Action & { shownIn: string }>`
    select * from ${pendingRepliesOf(reach)} where shown_in = any(${conversationIds}) order by seq`.execute(
    db,
  );
  return rows;
}

/** Whether an action is a message that failed, and still waits for its owner to retry it or give it up. */
export async function isFailedReply(db: Db, actionId: string): Promise<boolean> {
  const { rows } = await sql`
    select from actions where id = ${actionId} and ended_at is not null and ${IS_PENDING}`.execute(db);
  return rows.length > 0;
}
