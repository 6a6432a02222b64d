import { type Selectable, type SelectQueryBuilder, sql } from 'kysely';
import { REMARK_COLUMNS, type Remarks } from '../../people/remarks.js';
import type { Person } from '../../people/store/people.js';
import { PERSON_COLUMNS, type PersonSummary } from '../../people/store/people.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import { type CrawlReason, type CrawlSource, type EntryState, reasonOf } from '../crawl.js';

type EntryRow = Selectable<Tables['crawlEntries']>;
/** A person that a crawl has met: waiting in its frontier, or already dealt with. */
export type Entry = EntryRow & PersonSummary & Remarks;

function entriesOf(db: Db, jobId: string): SelectQueryBuilder<Tables, 'crawlEntries' | 'people', Entry> {
  return db
    .selectFrom('crawlEntries')
    .innerJoin('people', 'people.id', 'crawlEntries.personId')
    .selectAll('crawlEntries')
    .select([...PERSON_COLUMNS, ...REMARK_COLUMNS])
    .where('jobId', '=', jobId);
}

export interface EntryFilter {
  state?: EntryState;
  lead?: boolean;
}

export function listEntries(db: Db, jobId: string, by: EntryFilter, page: PageQuery): Promise<Page<Entry>> {
  return readPage(
    entriesOf(db, jobId).where((where) => where.and(by)),
    page,
    { by: 'crawlEntries.seq' },
  );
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
