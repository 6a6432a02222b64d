import { placeIdsOf } from '../../core/crawl/place.js';
import type { Crawl } from '../../core/crawl/store/crawls.js';
import { getCrawl } from '../../core/crawl/store/crawls.js';
import { updateEntry } from '../../core/crawl/store/frontier.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { saveCards } from '../../core/people/save-profile.js';
import { joinCoverage, missingFrom } from '../../core/results/coverage.js';
import type { LinkedIn, SearchPage } from '../../linkedin/provider.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan, Recorder } from '../jobs/step.js';
import { readSearchPage } from '../people/read-search-page.js';
import type { CrawlState } from './context.js';
import { changeCrawl, crawlWork, frontierOf, notePlaces, passOver, settingsOf } from './context.js';
import type { Origin } from './discover.js';
import { discover } from './discover.js';

const CONNECTIONS_PAGE_SIZE = 25;

function within(limit: number, { nextStart }: Pick<SearchPage, 'nextStart'>): number | null {
  return nextStart !== null && nextStart < limit ? nextStart : null;
}

async function readConnections(
  linkedin: LinkedIn,
  whose: string | 'own',
  start: number,
  count: number,
  geoUrn: string[] | undefined,
): Promise<Omit<SearchPage, 'total'>> {
  if (whose !== 'own') return linkedin.searchPeople({ connectionOf: whose, geoUrn }, { start, count });
  const { connections, ...paging } = await linkedin.connections({ start, count });
  return { ...paging, people: connections, anonymous: 0 };
}

async function recordPage(
  locked: Locked,
  page: Omit<SearchPage, 'total'>,
  origin: Origin,
  moveOn: (crawl: Crawl) => Promise<void> | void,
): Promise<Done<CrawlState>> {
  const { tx, account } = locked;
  const saved = await saveCards(
    tx,
    account,
    page.people.filter(({ memberId }) => memberId !== account.memberId),
  );
  const people = saved.map(({ person }) => person);
  return changeCrawl(
    locked,
    people.map(({ id }) => id),
    async (context) => {
      await discover(context, people, origin);
      context.crawl.counts.anonymous += page.anonymous;
      await moveOn(context.crawl);
      if (origin.source === 'search') notePlaces(context, page.people);
    },
  );
}

export async function readNextHits(locked: Locked): Promise<Plan<CrawlState>> {
  const { search, chosen, maxSearchResults: limit } = settingsOf(locked);
  const { searchStart: start, findings } = await getCrawl(locked.tx.db, locked.job.id);
  if (!search || start === null) return STALE;
  return {
    ...crawlWork(locked, 'search', `search:${start}`),
    async perform(linkedin: LinkedIn): Promise<Recorder<CrawlState>> {
      const page = await readSearchPage(
        linkedin,
        search,
        { start, count: Math.min(PAGE_SIZES.crawlHits, limit - start) },
        findings.matched ?? chosen,
      );
      return (current) =>
        recordPage(current, page, { source: 'search' }, (crawl) => {
          crawl.searchStart = within(limit, page);
          crawl.findings.matched = page.matched;
          crawl.findings.search = joinCoverage(crawl.findings.search, page.coverage);
        });
    },
    repeats: ({ hasMoreHits, isFrontierFull, nextDepth }) =>
      hasMoreHits && !isFrontierFull && nextDepth !== 0,
  };
}

export async function readNextConnections(locked: Locked): Promise<Plan<CrawlState>> {
  const { crawl, withUnreadConnections: friend } = await frontierOf(locked);
  if (!friend?.memberId || friend.connectionsStart === null) return STALE;
  const { personId, memberId, connectionsStart: start } = friend;
  const { maxConnectionsPerPerson: limit, keepToPlace, search } = settingsOf(locked);
  const geoUrn = keepToPlace ? placeIdsOf(search, crawl.findings.matched) : undefined;
  const key = { jobId: locked.job.id, personId };
  return {
    ...crawlWork(locked, 'search', `connections:${personId}:${start}`),
    async perform(linkedin: LinkedIn): Promise<Recorder<CrawlState>> {
      const whose = memberId === locked.account.memberId ? 'own' : memberId;
      const page = await readConnections(
        linkedin,
        whose,
        start,
        Math.min(CONNECTIONS_PAGE_SIZE, limit - start),
        geoUrn,
      );
      return (current) =>
        recordPage(current, page, { source: 'connection', through: friend }, async ({ findings }) => {
          await updateEntry(current.tx, key, { connectionsStart: within(limit, page) });
          if (missingFrom(page.coverage, 'connections').length > 0)
            findings.shortConnectionPages = (findings.shortConnectionPages ?? 0) + 1;
        });
    },
    giveUp: (current, problem) =>
      passOver(current, problem, ({ tx }) => updateEntry(tx, key, { connectionsStart: null })),
  };
}
