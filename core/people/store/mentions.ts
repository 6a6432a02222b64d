import { sql } from 'kysely';
import type { Tx } from '../../store/store.js';
import { scrubber } from '../scrub.js';

/** Every column in which others' rows can mention a person, with the way to find a tenant's rows. */
const MENTIONS = [
  { table: 'jobs', columns: ['input', 'result', 'state', 'name'] },
  { table: 'events', columns: ['data'] },
  { table: 'deliveries', columns: ['log'] },
  { table: 'conversations', columns: ['title'] },
  { table: 'messages', columns: ['text', 'subject', 'search_text', 'attachments'] },
  { table: 'actions', columns: ['text', 'options'] },
  { table: 'dossiers', columns: ['findings'] },
  { table: 'do_not_contact', columns: ['note'] },
  { table: 'people', columns: ['note', 'tags'] },
  { table: 'saved_replies', columns: ['name', 'text'] },
  { table: 'profiles', columns: ['profile', 'raw', 'also_viewed'], through: 'person_id' },
  { table: 'leads', columns: ['fields', 'details'], through: 'person_id' },
  { table: 'prospects', columns: ['lead', 'message'], through: 'person_id' },
  { table: 'invitations', columns: ['note'], through: 'person_id' },
];

export async function scrubMentions(
  tx: Tx,
  tenantId: string,
  ids: string[],
  names: string[],
  places = MENTIONS,
): Promise<void> {
  const scrub = scrubber(ids, names);
  const patterns = [...ids, ...names].map((word) => `%${word.replace(/[\\%_]/g, '\\$&')}%`);
  for (const { table, columns, through } of places) {
    const isTenants = through
      ? sql`${sql.ref(through)} in (select id from people where tenant_id = ${tenantId})`
      : sql`tenant_id = ${tenantId}`;
    for (const name of columns) {
      const column = sql.ref(name);
      const { rows } = await sql<{ place: string; value: unknown }>`
        select ctid::text as place, ${column} as value from ${sql.table(table)} where ${isTenants} and ${column}::text ilike any(${patterns}) for update`.execute(
        tx.db,
      );
      for (const { place, value } of rows) {
        const clean = typeof value === 'string' ? scrub(value) : JSON.stringify(scrub(value));
        await sql`update ${sql.table(table)} set ${column} = ${clean} where ctid = ${place}::tid`.execute(
          tx.db,
        );
      }
    }
  }
}
