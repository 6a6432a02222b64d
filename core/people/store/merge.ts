import { sql } from 'kysely';
import type { Tx } from '../../store/store.js';
import { mergedRemarks, REMARK_COLUMNS } from '../remarks.js';
import { saveRemarks } from './remarks.js';

interface Link {
  table: string;
  column: string;
  /** If a person may have only one row: the columns that it is one per, and which row stays, best first. */
  unique?: { per: string[]; prefer: string };
}

/** Every column that points at a person. A test compares this list with the schema. */
export const PERSON_LINKS: readonly Link[] = [
  { table: 'profiles', column: 'person_id', unique: { per: [], prefer: 'read_at desc' } },
  {
    table: 'relationships',
    column: 'person_id',
    unique: { per: ['account_id'], prefer: 'degree nulls last' },
  },
  { table: 'list_rows', column: 'person_id', unique: { per: ['list_id'], prefer: 'seq' } },
  { table: 'list_removals', column: 'person_id', unique: { per: ['list_id'], prefer: 'last_seq' } },
  {
    table: 'source_people',
    column: 'person_id',
    unique: { per: ['job_id'], prefer: `outcome = 'unread', seq` },
  },
  { table: 'job_changes', column: 'person_id' },
  {
    table: 'crawl_entries',
    column: 'person_id',
    unique: { per: ['job_id'], prefer: `state = 'visited' desc, state = 'queued' desc, depth, seq` },
  },
  { table: 'crawl_entries', column: 'found_through' },
  { table: 'participants', column: 'person_id', unique: { per: ['conversation_id'], prefer: 'person_id' } },
  { table: 'messages', column: 'sender_id' },
  {
    table: 'invitations',
    column: 'person_id',
    unique: { per: ['account_id', 'direction'], prefer: 'sent_at desc' },
  },
  { table: 'actions', column: 'person_id' },
  { table: 'events', column: 'person_id' },
  { table: 'campaign_leads', column: 'person_id' },
  {
    table: 'dossier_people',
    column: 'person_id',
    unique: { per: ['dossier_id'], prefer: `standing = 'seen' desc, seq` },
  },
  { table: 'acquaintances', column: 'person_id' },
  { table: 'acquaintances', column: 'through_id' },
  { table: 'contact_marks', column: 'person_id', unique: { per: ['kind'], prefer: 'at desc' } },
  { table: 'do_not_contact', column: 'person_id', unique: { per: [], prefer: 'seq' } },
];

/** Moves everything from one row to another, once two ids have turned out to be one person. */
export async function mergePeople(tx: Tx, { from, into }: { from: string; into: string }): Promise<void> {
  const [first, second] = await tx.db
    .selectFrom('people')
    .select(REMARK_COLUMNS)
    .where('id', 'in', [from, into])
    .orderBy('seq')
    .forUpdate()
    .execute();
  if (first && second) await saveRemarks(tx, into, mergedRemarks(first, second));
  await sql`
    update people set external_ids = (select external_ids from people where id = ${from}) || external_ids
    where id = ${into}`.execute(tx.db);
  // If a user has added or edited either row, no crawl may take back the one that stays.
  await sql`
    with kept as (
      update list_rows set crawl_id = null
      where person_id in (${from}, ${into}) and crawl_id is not null
        and list_id in (select list_id from list_rows where person_id in (${from}, ${into}) and crawl_id is null))
    update lists set size = size - 1
    where id in (select list_id from list_rows where person_id in (${from}, ${into}) group by list_id having count(*) > 1)
  `.execute(tx.db);
  for (const link of PERSON_LINKS) {
    const [table, column] = [sql.table(link.table), sql.ref(link.column)];
    if (link.unique) {
      const group = sql.join([sql`true::boolean`, ...link.unique.per.map((name) => sql.ref(name))]);
      await sql`
        delete from ${table} where ctid in (
          select ctid from (
            select ctid, row_number() over (partition by ${group} order by ${sql.raw(link.unique.prefer)}) as place
            from ${table} where ${column} in (${from}, ${into})
          ) ranked where place > 1)
      `.execute(tx.db);
    }
    await sql`update ${table} set ${column} = ${into} where ${column} = ${from}`.execute(tx.db);
  }
  await tx.db.deleteFrom('people').where('id', '=', from).execute();
}
