import { type Selectable, sql } from 'kysely';
import type { Degree, IDS } from '../../people/person.js';
import type { PersonSummary } from '../../people/store/people.js';
import type { StoredProfile } from '../../people/store/profiles.js';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { Crawl } from './crawls.js';

/** All that a crawl notes of one person. */
export type EntryRow = Omit<Selectable<Tables['crawlEntries']>, 'seq' | 'jobId'>;

/** Someone whose page a crawl has yet to read. */
export type Pending = EntryRow & Pick<PersonSummary, (typeof IDS)[number]>;

/** What a crawl has yet to read. */
export interface Frontier {
  crawl: Crawl;
  first: Pending | undefined;
  /** The profile of `first`, if the account also knows how it stands to them. */
  stored: StoredProfile | undefined;
  /** Whether an earlier crawl into the same list has visited `first`. */
  isKnown: boolean;
  withUnreadConnections: Pending | undefined;
}

/** Of `crawl_entries entry`, under the names that an `EntryRow` has, since those inside JSON are not translated. */
const ENTRY_COLUMNS = sql`
  entry.person_id as "personId", entry.found_through as "foundThrough", entry.source, entry.depth, entry.state,
  entry.lead, entry.reason, entry.score, entry.matched, entry.unmet, entry.priority,
  entry.is_followed as "isFollowed", entry.connections_start as "connectionsStart"`;

const PENDING = sql`
  select ${ENTRY_COLUMNS}, public_id as "publicId", member_id as "memberId", sales_nav_id as "salesNavId"
  from crawl_entries entry join people on people.id = person_id
  where job_id = crawls.job_id`;

type FrontierRow = Crawl &
  Record<'first' | 'friend', Pending | null> &
  Pick<Frontier, 'isKnown'> &
  (StoredProfile | Record<keyof StoredProfile, null>);

/** Every crawl step reads this twice, so it is one statement. */
export async function readFrontier(db: Db, jobId: string, accountId: string): Promise<Frontier> {
  const { rows } = await sql<FrontierRow>`
    select crawls.*, stored.*, to_json(first) as first, to_json(friend) as friend,
      stored.read_at is not null and exists (
        select from crawl_entries visit join crawls earlier using (job_id)
        where visit.person_id = first."personId" and visit.state = 'visited'
          and earlier.list_id = crawls.list_id and earlier.job_id <> crawls.job_id) as is_known
    from crawls
    left join lateral (
      ${PENDING} and priority is not null
      order by priority desc, entry.seq limit 1) first on true
    left join lateral (
      select profile, also_viewed, read_at from profiles join relationships using (person_id)
      where person_id = first."personId" and account_id = ${accountId}) stored on true
    left join lateral (
      ${PENDING} and connections_start is not null
      order by depth, entry.seq limit 1) friend on true
    where job_id = ${jobId}`.execute(db);
  if (!rows[0]) throw new Error('The job is not a crawl.');
  const { first, friend, isKnown, profile, alsoViewed, readAt, ...crawl } = rows[0];
  return {
    crawl,
    first: first ?? undefined,
    stored: profile ? { profile, alsoViewed, readAt } : undefined,
    isKnown,
    withUnreadConnections: friend ?? undefined,
  };
}

/** A crawl, with what it knows of the people whom a step has in hand. */
export interface Met {
  crawl: Crawl;
  entries: EntryRow[];
  /** Those who are first-degree connections of the account. */
  connectionIds: string[];
  /** The lowest priority of anyone who is queued. */
  weakest: number | null;
}

/** The queue is counted, since a merge can shorten it at any time. */
export async function readMet(
  db: Db,
  { jobId, accountId }: { jobId: string; accountId: string },
  personIds: readonly string[],
): Promise<Met> {
  const { rows } = await sql<Crawl & Omit<Met, 'crawl'> & { queued: number }>`
    select crawls.*, queue.*,
      (
        select coalesce(json_agg(found), '[]') from unnest(${personIds}::uuid[]) as wanted(id), lateral (
          select ${ENTRY_COLUMNS} from crawl_entries entry
          where job_id = crawls.job_id and person_id = wanted.id offset 0) found
      ) as entries,
      (
        select coalesce(json_agg(person_id), '[]') from relationships
        where person_id = any(${personIds}::uuid[]) and account_id = ${accountId} and degree = 1
      ) as connection_ids
    from crawls, lateral (
      select count(*) as queued, min(priority) as weakest from crawl_entries
      where job_id = crawls.job_id and priority is not null and state = 'queued') queue
    where job_id = ${jobId}`.execute(db);
  if (!rows[0]) throw new Error('The job is not a crawl.');
  const { queued, entries, connectionIds, weakest, ...crawl } = rows[0];
  return { crawl: { ...crawl, counts: { ...crawl.counts, queued } }, entries, connectionIds, weakest };
}

/** An entry with all that is needed to judge it again, apart from the profile. */
export interface EntryToJudge extends Pick<PersonSummary, 'headline' | 'location' | 'memberId' | 'publicId'> {
  seq: number;
  entry: EntryRow;
  degree: Degree;
  referrer: Pick<EntryRow, 'source' | 'reason'> | null;
}

/** Subqueries keep each batch on the indexes, whatever Postgres believes the crawl's size to be. */
export async function findEntriesToJudge(
  db: Db,
  { jobId, accountId }: { jobId: string; accountId: string },
  { after, limit }: { after: number; limit: number },
): Promise<EntryToJudge[]> {
  const { rows } = await sql<EntryToJudge>`
    select entry.seq, person.*,
      (select to_json(own) from (select ${ENTRY_COLUMNS}) own) as entry,
      (select degree from relationships where person_id = entry.person_id and account_id = ${accountId}) as degree,
      (
        select json_build_object('source', source, 'reason', reason) from crawl_entries
        where person_id = entry.found_through and job_id = entry.job_id
      ) as referrer
    from (select * from crawl_entries where job_id = ${jobId} and seq > ${after} order by seq limit ${limit}) entry,
      lateral (select headline, location, member_id, public_id from people where id = entry.person_id offset 0) person
    order by entry.seq`.execute(db);
  return rows;
}

/** Writes a crawl together with its new and changed entries. The caller must hold the job's row lock. */
export async function saveCrawl(tx: Tx, crawl: Crawl, entries: readonly EntryRow[] = []): Promise<void> {
  await sql`
    with written as (
      insert into crawl_entries (
        job_id, person_id, found_through, source, depth, state, lead, reason,
        score, matched, unmet, priority, is_followed, connections_start)
      select ${crawl.jobId}::uuid, * from json_to_recordset(${JSON.stringify(entries)}) as given(
        "personId" uuid, "foundThrough" uuid, source text, depth integer, state text, lead boolean, reason text,
        score float8, matched text[], unmet text[], priority integer, "isFollowed" boolean, "connectionsStart" integer)
      on conflict (person_id, job_id) do update set
        found_through = excluded.found_through, source = excluded.source, depth = excluded.depth,
        state = excluded.state, lead = excluded.lead, reason = excluded.reason, score = excluded.score,
        matched = excluded.matched, unmet = excluded.unmet, priority = excluded.priority,
        is_followed = excluded.is_followed, connections_start = excluded.connections_start)
    update crawls set
      search_start = ${crawl.searchStart}, failure_streak = ${crawl.failureStreak},
      judged_through = ${crawl.judgedThrough}, has_finished = ${crawl.hasFinished},
      findings = ${JSON.stringify(crawl.findings)}, counts = ${JSON.stringify(crawl.counts)}
    where job_id = ${crawl.jobId}`.execute(tx.db);
}

/** Forgets the people who would be read last, to make room for better ones. */
export async function dropWeakest(tx: Tx, jobId: string, count: number): Promise<void> {
  await sql`
    delete from crawl_entries where job_id = ${jobId} and person_id = any(array(
      select person_id from crawl_entries
      where job_id = ${jobId} and priority is not null and state = 'queued' and source <> 'seed'
      order by priority, seq desc limit ${count}))`.execute(tx.db);
}
