import { type RawBuilder, sql } from 'kysely';
import { IS_GROUP_MESSAGE } from '../../inbox/store/group-messages.js';
import { IS_REPLY, SENT_TO_PEOPLE } from '../../inbox/store/replies.js';
import { MAY_HAVE_REACHED } from '../../pacing/store/pending.js';
import { PERSON_LINKS } from '../../people/store/merge.js';
import { HAS_REMARKS } from '../../people/store/remarks.js';
import type { Tx } from '../../store/store.js';

/** Which rows are about to go. `messages` may name `id`, `tenant_id`, `account_id` and `sent_at`. */
interface Going {
  messages: RawBuilder<unknown>;
  leads?: RawBuilder<unknown>;
  invitations?: RawBuilder<unknown>;
  actions?: RawBuilder<unknown>;
}

/** Notes who replied, who wrote in a group and who was approached, so that this outlives the rows that tell of it. */
export async function keepContactMarks(
  tx: Tx,
  { messages, leads = sql`false`, invitations = sql`false`, actions = sql`false` }: Going,
): Promise<void> {
  await sql`
    insert into contact_marks (person_id, kind, at)
    select person_id, kind, max(at) from (
      select sender_id as person_id, case when is_group then 'wrote_in_group' else 'replied' end as kind, sent_at as at from (
        select messages.id, messages.tenant_id, account_id, sent_at, sender_id, is_group
        from messages join conversations on conversations.id = conversation_id
        where ${IS_REPLY} or ${IS_GROUP_MESSAGE}) written where ${messages}
      union all select person_id, 'approached', sent_at from (${SENT_TO_PEOPLE}) sent where ${messages}
      union all select person_id, 'approached', contacted_at from campaign_leads where ${leads}
      union all select person_id, 'approached', sent_at from invitations where ${invitations} and direction = 'out'
      union all select person_id, 'approached', first_sent_at from actions
        where ${actions} and type in ('send', 'connect') and actions.status <> 'completed' and ${MAY_HAVE_REACHED}
    ) contacts where person_id is not null and at is not null group by person_id, kind
    on conflict (person_id, kind) do update set at = greatest(contact_marks.at, excluded.at)`.execute(tx.db);
}

/** Deletes messages, and keeps only the marks that they leave. */
export async function forgetMessages(tx: Tx, messages: RawBuilder<unknown>): Promise<void> {
  await keepContactMarks(tx, { messages });
  await sql`delete from messages where ${messages}`.execute(tx.db);
}

/** For a query on `people`: they have no remarks, and nothing points at them apart from the tables named. */
function isUnused(despite: readonly string[]): RawBuilder<unknown> {
  const unused = PERSON_LINKS.filter(({ table }) => !despite.includes(table)).map(
    ({ table, column }) =>
      sql`not exists (select from ${sql.table(table)} used where ${sql.ref(`used.${column}`)} = people.id)`,
  );
  return sql`not ${HAS_REMARKS} and ${sql.join(unused, sql` and `)}`;
}

/** Deletes those of the given people who have no remarks and whom nothing points at, apart from the tables named. */
export async function deleteUnused(
  tx: Tx,
  which: RawBuilder<unknown>,
  despite: readonly string[],
): Promise<void> {
  await sql`delete from people where ${which} and ${isUnused(despite)}`.execute(tx.db);
}

/** Those who are kept only for a contact mark or a removal from a list are kept by their ids alone. */
export async function forgetCardsOfUnused(tx: Tx, tenantId: string): Promise<void> {
  await sql`
    update people set first_name = null, last_name = null, headline = null, location = null, search_text = ''
    where tenant_id = ${tenantId} and ${isUnused(['profiles', 'job_changes', 'contact_marks', 'list_removals'])}`.execute(
    tx.db,
  );
}
