import { type RawBuilder, sql } from 'kysely';
import type { Tx } from '../../store/store.js';
import { PERSON_LINKS } from './merge.js';

/** Notes who replied and who was approached, from messages and leads that are about to go. */
export async function keepContactMarks(
  tx: Tx,
  messages: RawBuilder<unknown>,
  prospects: RawBuilder<unknown>,
): Promise<void> {
  await sql`
    insert into contact_marks (person_id, kind, at)
    select sender_id, 'replied', max(sent_at) from messages join conversations on conversations.id = conversation_id
      where ${messages} and sender_id is not null and not is_group and not messages.sponsored and form <> 'system' group by sender_id
    union all select person_id, 'approached', max(contacted_at) from prospects where ${prospects} and contacted_at is not null group by person_id
    on conflict (person_id, kind) do update set at = greatest(contact_marks.at, excluded.at)`.execute(tx.db);
}

/** Deletes those of the given people whom nothing points at, apart from the tables named. */
export async function deleteUnused(
  tx: Tx,
  which: RawBuilder<unknown>,
  despite: readonly string[],
): Promise<void> {
  const unused = PERSON_LINKS.filter(({ table }) => !despite.includes(table)).map(
    ({ table, column }) =>
      sql`not exists (select from ${sql.table(table)} used where ${sql.ref(`used.${column}`)} = people.id)`,
  );
  await sql`delete from people where ${which} and ${sql.join(unused, sql` and `)}`.execute(tx.db);
}
