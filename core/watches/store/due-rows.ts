import { type RawBuilder, sql } from 'kysely';
import type { PersonRef } from '../../people/person.js';
import type { Db } from '../../store/database.js';

export interface Dueness {
  readBefore: Date;
  /** A profile without contact details counts as never read. */
  needsContact: boolean;
}

/** How far a job has come among the rows that were never read, and among those that were. It keeps a hidden profile from coming up again. */
export interface RowCursor {
  after: number;
  afterRead?: { at: number; seq: number };
}

export interface DueRow extends PersonRef {
  seq: number;
  personId: string;
  readAt: Date | null;
  /** The cursor once this row is dealt with. */
  cursor: RowCursor;
}

type Row = Omit<DueRow, 'cursor'>;

const ROWS_AT_ONCE = 20;

function wasRead({ needsContact }: Dueness): RawBuilder<boolean> {
  return sql`(read_at is not null and (${!needsContact} or coalesce(profile->'contact' <> 'null', false)))`;
}

function rowsOf(listId: string): RawBuilder<unknown> {
  return sql`
    select list_rows.seq, person_id, public_id, member_id, sales_nav_id, read_at
    from list_rows join people on people.id = person_id left join profiles using (person_id)
    where list_id = ${listId}`;
}

/** The next few rows whose profile is due: first those that were never read, in the list's order, and then the oldest. */
export async function findDueRows(
  db: Db,
  listId: string,
  dueness: Dueness,
  cursor: RowCursor,
): Promise<DueRow[]> {
  const { after, afterRead } = cursor;
  const { rows: unread } = await sql<Row>`
    ${rowsOf(listId)} and list_rows.seq > ${after} and not ${wasRead(dueness)}
    order by list_rows.seq limit ${ROWS_AT_ONCE}`.execute(db);
  if (unread.length > 0) return unread.map((row) => ({ ...row, cursor: { afterRead, after: row.seq } }));
  // A cursor holds milliseconds, and Postgres may hold more.
  const readAt = sql`date_trunc('milliseconds', read_at)`;
  const { rows: oldest } = await sql<Row & { readAt: Date }>`
    ${rowsOf(listId)} and ${wasRead(dueness)} and read_at < ${dueness.readBefore}
      and (${readAt}, list_rows.seq) > (${new Date(afterRead?.at ?? 0)}, ${afterRead?.seq ?? 0})
    order by ${readAt}, list_rows.seq limit ${ROWS_AT_ONCE}`.execute(db);
  return oldest.map((row) => ({
    ...row,
    cursor: { after, afterRead: { at: row.readAt.getTime(), seq: row.seq } },
  }));
}

export async function countFreshRows(db: Db, listId: string, dueness: Dueness): Promise<number> {
  const { rows } = await sql<{ count: number }>`
    select count(*) from list_rows join profiles using (person_id)
    where list_id = ${listId} and ${wasRead(dueness)} and read_at >= ${dueness.readBefore}`.execute(db);
  return rows[0]?.count ?? 0;
}
