import { isDeepStrictEqual } from 'node:util';
import { type RawBuilder, sql } from 'kysely';
import { searchTextOf } from '../../inbox/messaging.js';
import { searchTextOfCareer } from '../../people/match/career.js';
import type { Profile } from '../../people/person.js';
import { combine } from '../../people/store/people.js';
import { mainPositionIndexOf } from '../../people/store/profiles.js';
import type { Tx } from '../../store/store.js';
import type { Redactor } from '../redactor.js';

type Row = Record<string, unknown>;

interface MentionTable {
  /** The columns in which a row about something else can mention a person. */
  columns: readonly string[];
  /** For a table with no `tenant_id`: the table that has one, and the column that points at it. */
  through?: readonly [parent: string, column: string];
  only?: RawBuilder<unknown>;
  /** The columns that are derived from the others, with their values for a changed row. */
  derive?(row: Row): Row;
}

const OF_PEOPLE = ['people', 'personId'] as const;
const OF_ACCOUNTS = ['accounts', 'accountId'] as const;

/** The name of a file goes to its recipients, so it stays while anything can still send the file. */
const CANNOT_BE_SENT = sql`
  not exists (
    select from actions
    where tenant_id = attachments.tenant_id and ended_at is null and options->'attachmentIds' ? attachments.id::text)
  and not exists (
    select from jobs
    where tenant_id = attachments.tenant_id and kind = 'outreach' and strpos(input->>'steps', attachments.id::text) > 0)`;

/** A test fails for any table of the schema that is neither here nor known to mention nobody. */
export const MENTION_TABLES = {
  jobs: { columns: ['name', 'input', 'state', 'result', 'error'] },
  crawls: { columns: ['findings'], through: ['jobs', 'jobId'] },
  lists: { columns: ['name'] },
  schedules: { columns: ['name', 'settings', 'pauseMessage'] },
  changes: { columns: ['name'] },
  events: { columns: ['data'] },
  deliveries: { columns: ['log'] },
  conversations: { columns: ['title'] },
  messages: {
    columns: ['text', 'subject', 'attachments'],
    derive: (row: Row): Row => ({ searchText: searchTextOf(row) }),
  },
  actions: { columns: ['text', 'options', 'result', 'error'] },
  attachments: { columns: ['name'], only: CANNOT_BE_SENT },
  savedReplies: { columns: ['name', 'text'] },
  dossiers: { columns: ['findings'] },
  doNotContact: { columns: ['note'] },
  people: {
    columns: ['headline', 'note', 'tags'],
    derive: (row: Row): Row => ({ searchText: combine([row]).searchText }),
  },
  profiles: {
    columns: ['profile', 'raw', 'alsoViewed', 'knownJobs'],
    through: OF_PEOPLE,
    derive: ({ profile }: Row): Row => ({
      searchText: searchTextOfCareer(profile as Profile),
      mainPosition: mainPositionIndexOf(profile as Profile),
    }),
  },
  jobChanges: { columns: ['before', 'after'] },
  sourcePeople: { columns: ['facts'], through: ['jobs', 'jobId'] },
  listRows: { columns: ['company', 'title', 'fields', 'details'], through: OF_PEOPLE },
  campaignLeads: { columns: ['facts', 'message', 'rewrites'], through: OF_PEOPLE },
  invitations: { columns: ['note'], through: OF_PEOPLE },
  dossierPeople: { columns: ['title', 'headlineTitle'], through: OF_PEOPLE },
  inboxes: { columns: ['errors'], through: OF_ACCOUNTS },
  unreadAnswers: { columns: ['error'], through: OF_ACCOUNTS },
} as const satisfies Record<string, MentionTable>;

export type TableName = keyof typeof MENTION_TABLES;

export interface RedactedRow {
  table: TableName;
  /** The row as it is now. */
  row: Row;
  /** The columns that were changed, as they were. */
  before: Row;
}

/**
 * Postgres would otherwise read a whole table, with the rows of all tenants, whenever it guesses that to be cheaper. Versions
 * before 18 then give some plans a huge cost, for which they would spend seconds on compiling them.
 */
export async function preferIndexes(tx: Tx): Promise<void> {
  await sql`set local enable_seqscan = off; set local jit = off`.execute(tx.db);
}

async function lockMatches(
  tx: Tx,
  tenantId: string,
  table: TableName,
  { columns, through, only = sql`true` }: MentionTable,
  search: string,
): Promise<(Row & { place: string })[]> {
  const matches = columns.map((column) => sql`${sql.ref(column)}::text ~* ${search}`);
  // A file's bytes are never looked at.
  const selected = table === 'attachments' ? sql`name` : sql`*`;
  const lockWhere = (isTenants: RawBuilder<unknown>): RawBuilder<Row & { place: string }> => sql`
    select ctid::text as place, ${selected} from ${sql.table(table)}
    where ${isTenants} and (${sql.join(matches, sql` or `)}) and ${only}
    for no key update`;
  // A lateral subquery is run for each of the tenant's rows, where a join could match the text of all tenants first.
  const query = through
    ? sql<Row & { place: string }>`
      select found.* from ${sql.table(through[0])} parent,
        lateral (${lockWhere(sql`${sql.ref(through[1])} = parent.id`)}) found
      where parent.tenant_id = ${tenantId}`
    : lockWhere(sql`tenant_id = ${tenantId}`);
  return (await query.execute(tx.db)).rows;
}

/** Takes a person out of one table's rows, or out of a `part` of them, and gives the rows that this changed. */
export async function redactTable(
  tx: Tx,
  tenantId: string,
  table: TableName,
  redactor: Redactor,
  part?: Pick<MentionTable, 'columns' | 'only'>,
): Promise<RedactedRow[]> {
  const searched: MentionTable = { ...MENTION_TABLES[table], ...part };
  const { columns, derive } = searched;
  const redacted: RedactedRow[] = [];
  for (const { place, ...stored } of await lockMatches(tx, tenantId, table, searched, redactor.search)) {
    const row = { ...stored };
    for (const column of columns) row[column] = redactor.value(stored[column], column);
    const changed = columns.filter((column) => !isDeepStrictEqual(row[column], stored[column]));
    if (changed.length === 0) continue;
    const assignments = changed.map((column) => {
      const value = row[column];
      return sql`${sql.ref(column)} = ${typeof value === 'string' ? value : JSON.stringify(value)}`;
    });
    for (const [column, value] of Object.entries(derive?.(row) ?? {}))
      assignments.push(sql`${sql.ref(column)} = ${value}`);
    await sql`update ${sql.table(table)} set ${sql.join(assignments)} where ctid = ${place}::tid`.execute(
      tx.db,
    );
    redacted.push({
      table,
      row,
      before: Object.fromEntries(changed.map((column) => [column, stored[column]])),
    });
  }
  return redacted;
}
