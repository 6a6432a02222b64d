import { type SelectQueryBuilder, sql } from 'kysely';
import type { PersonRef } from '../../people/person.js';
import { REMARK_COLUMNS, type Remarks } from '../../people/remarks.js';
import type { Person } from '../../people/store/people.js';
import { PERSON_COLUMNS, type PersonSummary } from '../../people/store/people.js';
import { isPersonFoundBy } from '../../people/store/search-conditions.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import { type CrawlReason, type CrawlSource, type EntryState, reasonOf } from '../crawl.js';
import type { EntryRow } from './frontier.js';

const ENTRY_COLUMNS = [
  'personId',
  'foundThrough',
  'source',
  'depth',
  'state',
  'lead',
  'reason',
  'score',
  'matched',
  'unmet',
] as const;

type Referrer = PersonRef & Pick<Person, 'firstName' | 'lastName'>;

/** A person that a crawl has met: waiting in its frontier, or already dealt with. */
export type Entry = Pick<EntryRow, (typeof ENTRY_COLUMNS)[number]> &
  PersonSummary &
  Remarks & { seq: number; referrer: Referrer | null };

const REFERRER = sql<Referrer | null>`(
  select json_build_object(
    'firstName', first_name, 'lastName', last_name, 'publicId', public_id, 'memberId', member_id, 'salesNavId', sales_nav_id)
  from people referrer where referrer.id = found_through)`;

function entriesOf(
  db: Db,
  jobId: string,
  { q, ...by }: EntryFilter,
): SelectQueryBuilder<Tables, 'crawlEntries' | 'people', Entry> {
  return db
    .selectFrom('crawlEntries')
    .innerJoin('people', 'people.id', 'crawlEntries.personId')
    .select(['crawlEntries.seq', ...ENTRY_COLUMNS, ...PERSON_COLUMNS, ...REMARK_COLUMNS])
    .select(REFERRER.as('referrer'))
    .where('jobId', '=', jobId)
    .where((where) => where.and(by))
    .where(isPersonFoundBy(q));
}

export interface EntryFilter {
  state?: EntryState;
  lead?: boolean;
  q?: string;
}

export function listEntries(db: Db, jobId: string, by: EntryFilter, page: PageQuery): Promise<Page<Entry>> {
  return readPage(entriesOf(db, jobId, by), page, { by: 'crawlEntries.seq' });
}

/** The highest score comes first, and of equals the one who was found first. */
export async function listEntriesByScore(
  db: Db,
  jobId: string,
  by: EntryFilter,
  { limit, after }: { limit: number; after?: { score: number; seq: number } },
): Promise<Page<Entry>> {
  const all = entriesOf(db, jobId, by);
  const rest = after
    ? all.where(sql<boolean>`(-score, crawl_entries.seq) > (${-after.score}, ${after.seq})`)
    : all;
  const rows = await rest
    .orderBy(sql`-score, crawl_entries.seq`)
    .limit(limit + 1)
    .execute();
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { rows: rows.slice(0, limit), nextCursor: last ? `${last.score}-${last.seq}` : null };
}

/** How many seeds a crawl has, and how many of its people are no leads for each reason. */
export async function tallyEntries(
  db: Db,
  jobId: string,
): Promise<{ seedCount: number; reasons: Partial<Record<CrawlReason, number>> }> {
  const groups = await db
    .selectFrom('crawlEntries')
    .select(['lead', 'state', 'reason', 'source', sql<number>`count(*)`.as('people')])
    .where('jobId', '=', jobId)
    .groupBy(['lead', 'state', 'reason', 'source'])
    .execute();
  const reasons: Partial<Record<CrawlReason, number>> = {};
  let seedCount = 0;
  for (const group of groups) {
    const reason = reasonOf(group);
    if (reason) reasons[reason] = (reasons[reason] ?? 0) + group.people;
    if (group.source === 'seed') seedCount += group.people;
  }
  return { seedCount, reasons };
}

export interface PathStep extends Pick<Person, 'publicId' | 'firstName' | 'lastName'> {
  personId: string;
  source: CrawlSource;
}

export interface Finding {
  personId: string;
  campaignId: string;
  /** From a seed or search hit to the person. */
  path: PathStep[];
}

/** How each of these people was found: by every crawl that met them, or by the one given. */
export async function findPaths(
  db: Db,
  personIds: readonly string[],
  jobId: string | null = null,
): Promise<Finding[]> {
  // A merge can make someone their own ancestor, so the walk goes only to smaller depths.
  const { rows } = await sql<Finding>`
    with recursive walk as (
      select person_id as target, seq as found_seq, job_id, person_id, found_through, source, depth
      from crawl_entries where person_id = any(${personIds}) and job_id = coalesce(${jobId}, job_id)
      union all
      select target, found_seq, up.job_id, up.person_id, up.found_through, up.source, up.depth
      from walk join crawl_entries up
        on up.job_id = walk.job_id and up.person_id = walk.found_through and up.depth < walk.depth
    )
    select target as person_id, job_id as campaign_id, json_agg(json_build_object(
      'personId', people.id, 'publicId', public_id, 'firstName', first_name, 'lastName', last_name, 'source', source
    ) order by depth) as path
    from walk join people on people.id = walk.person_id
    group by target, job_id, found_seq order by found_seq`.execute(db);
  return rows;
}
