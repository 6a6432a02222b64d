import { type Insertable, sql, type Updateable } from 'kysely';
import type { IDS } from '../../people/person.js';
import type { StoredProfile } from '../../people/store/profiles.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { Crawl } from './crawls.js';
import type { Entry } from './entries.js';

export type NewEntry = Insertable<Tables['crawlEntries']>;

/** Someone whose page a crawl has yet to read. */
export type Pending = Pick<
  Entry,
  'personId' | 'depth' | 'source' | 'connectionsStart' | (typeof IDS)[number]
>;

/** What a crawl has yet to read. */
export interface Frontier {
  crawl: Crawl;
  /** Breadth first; within one depth, the seeds and then the best headlines. */
  first: Pending | undefined;
  /** The profile of `first`, if the account also knows how it stands to them. */
  stored: StoredProfile | undefined;
  withUnreadConnections: Pending | undefined;
}

const PENDING = sql`
  select person_id as "personId", depth, source, connections_start as "connectionsStart",
    public_id as "publicId", member_id as "memberId", sales_nav_id as "salesNavId"
  from crawl_entries entry join people on people.id = person_id
  where job_id = crawls.job_id`;

type FrontierRow = Crawl &
  Record<'first' | 'friend', Pending | null> &
  (StoredProfile | Record<keyof StoredProfile, null>);

/** Every crawl step reads this twice, so it is one statement. */
export async function readFrontier(db: Db, jobId: string, accountId: string): Promise<Frontier> {
  const { rows } = await sql<FrontierRow>`
    select crawls.*, stored.*, to_json(first) as first, to_json(friend) as friend
    from crawls
    left join lateral (
      ${PENDING} and state = 'queued'
      order by depth, source <> 'seed', score desc, entry.seq limit 1) first on true
    left join lateral (
      select profile, also_viewed, read_at from profiles join relationships using (person_id)
      where person_id = first."personId" and account_id = ${accountId}) stored on true
    left join lateral (
      ${PENDING} and connections_start is not null
      order by depth, entry.seq limit 1) friend on true
    where job_id = ${jobId}`.execute(db);
  if (!rows[0]) throw new Error('The job is not a crawl.');
  const { first, friend, profile, alsoViewed, readAt, ...crawl } = rows[0];
  return {
    crawl,
    first: first ?? undefined,
    stored: profile ? { profile, alsoViewed, readAt } : undefined,
    withUnreadConnections: friend ?? undefined,
  };
}

export type Met = Pick<Entry, 'personId' | 'state' | 'depth' | 'source'>;

/** A crawl, and those of the given people whom it has met. Its queue is counted, since a merge can shorten it at any time. */
export async function readMet(
  db: Db,
  jobId: string,
  personIds: readonly string[],
): Promise<{ crawl: Crawl; met: Met[] }> {
  const { rows } = await sql<Crawl & { queued: number; met: Met[] | null }>`
    select *, (select count(*) from crawl_entries where job_id = crawls.job_id and state = 'queued') as queued, (
      select json_agg(json_build_object('personId', person_id, 'state', state, 'depth', depth, 'source', source))
      from unnest(${personIds}::uuid[]) as wanted(id), lateral (
        select * from crawl_entries where job_id = crawls.job_id and person_id = wanted.id offset 0) entry) as met
    from crawls where job_id = ${jobId}`.execute(db);
  if (!rows[0]) throw new Error('The job is no crawl.');
  const { queued, met, ...crawl } = rows[0];
  return { crawl: { ...crawl, counts: { ...crawl.counts, queued } }, met: met ?? [] };
}

export async function addEntries(tx: Tx, entries: readonly NewEntry[]): Promise<void> {
  if (entries.length === 0) return;
  await sql`
    insert into crawl_entries (job_id, person_id, found_through, source, depth, state, score, matched, reason)
    select * from json_to_recordset(${JSON.stringify(entries)}) as given(
      "jobId" uuid, "personId" uuid, "foundThrough" uuid, source text, depth integer, state text, score float8, matched text[], reason text)`.execute(
    tx.db,
  );
}

export async function updateEntry(
  tx: Tx,
  key: Pick<Entry, 'jobId' | 'personId'>,
  change: Updateable<Tables['crawlEntries']>,
): Promise<void> {
  await tx.db
    .updateTable('crawlEntries')
    .set(change)
    .where((where) => where.and(key))
    .execute();
}

/** Its job's lock guards the row. */
export async function saveCrawl(
  tx: Tx,
  { jobId, counts, searchStart, findings, failureStreak }: Crawl,
): Promise<void> {
  await tx.db
    .updateTable('crawls')
    .set({ searchStart, failureStreak, findings: JSON.stringify(findings), counts: JSON.stringify(counts) })
    .where('jobId', '=', jobId)
    .execute();
}
