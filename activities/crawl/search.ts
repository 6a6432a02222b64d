import { type CrawlState, nextReadOf } from '../../core/crawl/order.js';
import { placeIdsOf } from '../../core/crawl/place.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { saveCards } from '../../core/people/save-profile.js';
import { joinCoverage, missingFrom } from '../../core/results/coverage.js';
import type { LinkedIn, SearchPage } from '../../linkedin/provider.js';
import type { Dependencies } from '../dependencies.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan, Recorder } from '../jobs/step.js';
import { readSearchPage } from '../people/read-search-page.js';
import {
  amendEntry,
  type CrawlContext,
  changeCrawl,
  crawlWork,
  notePlaces,
  passOver,
  settingsOf,
} from './context.js';
import { discover, type Sighted } from './discover.js';
import { frontierOf } from './state.js';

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
  sighted: Sighted,
  moveOn: (context: CrawlContext) => void,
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
    [...people.map(({ id }) => id), ...(sighted.through ? [sighted.through.personId] : [])],
    async (context) => {
      await discover(context, people, sighted);
      context.crawl.counts.anonymous += page.anonymous;
      moveOn(context);
      if (sighted.source === 'search') notePlaces(context, page.people);
    },
  );
}

export async function readNextHits(locked: Locked): Promise<Plan<CrawlState>> {
  const { search, chosen, maxSearchResults: limit } = settingsOf(locked);
  const frontier = await frontierOf(locked);
  const { searchStart: start, findings } = frontier.crawl;
  if (!search || start === null || nextReadOf(frontier.state) !== 'hits') return STALE;
  return {
    ...crawlWork(locked, 'search', `search:${start}`),
    async perform(linkedin: LinkedIn, { store }: Dependencies): Promise<Recorder<CrawlState>> {
      const page = await readSearchPage(
        linkedin,
        { store, job: locked.job },
        search,
        { start, count: Math.min(PAGE_SIZES.crawlHits, limit - start) },
        findings.matched ?? chosen,
      );
      return (current) =>
        recordPage(current, page, { source: 'search' }, ({ crawl }) => {
          crawl.searchStart = within(limit, page);
          crawl.findings.matched = page.matched;
          crawl.findings.search = joinCoverage(crawl.findings.search, page.coverage);
        });
    },
    repeats: (next) => nextReadOf(next) === 'hits',
  };
}

export async function readNextConnections(locked: Locked): Promise<Plan<CrawlState>> {
  const { crawl, state, withUnreadConnections: friend } = await frontierOf(locked);
  if (!friend?.memberId || friend.connectionsStart === null || nextReadOf(state) !== 'connections')
    return STALE;
  const { personId, memberId, connectionsStart: start } = friend;
  const { maxConnectionsPerPerson: limit, keepToPlace, search } = settingsOf(locked);
  const geoUrn = keepToPlace ? placeIdsOf(search, crawl.findings.matched) : undefined;
  return {
    ...crawlWork(locked, 'search', `connections:${personId}:${friend.depth}:${start}`),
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
        recordPage(current, page, { source: 'connection', through: friend }, (context) => {
          const { findings } = context.crawl;
          amendEntry(context, personId, ({ connectionsStart }) => ({
            connectionsStart: connectionsStart === null ? null : within(limit, page),
          }));
          if (missingFrom(page.coverage, 'connections').length > 0)
            findings.shortConnectionPages = (findings.shortConnectionPages ?? 0) + 1;
        });
    },
    giveUp: (current, problem) => passOver(current, problem, personId, () => ({ connectionsStart: null })),
  };
}
