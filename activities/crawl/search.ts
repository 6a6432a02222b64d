import type { CrawlStep } from '../../core/crawl/crawl.js';
import { type Entry, updateEntry } from '../../core/crawl/store/entries.js';
import type { Problem } from '../../core/errors.js';
import type { PeopleFilters } from '../../core/people/people-search.js';
import type { LinkedIn, SearchPage } from '../../linkedin/provider.js';
import { PATIENT_TRIES } from '../engine/failures.js';
import type { GatedTask, LockedWithAccount, Recorder } from '../engine/task.js';
import { readSearchPage } from '../read-search-page.js';
import { type CrawlContext, changingCrawl, countFailure, crawlTurn } from './context.js';
import { discover } from './discover.js';

/** As many as LinkedIn's own result page shows. */
const SEARCH_PAGE_SIZE = 10;
const CONNECTIONS_PAGE_SIZE = 25;

function within(limit: number, { nextStart }: Pick<SearchPage, 'nextStart'>): number | null {
  return nextStart !== null && nextStart < limit ? nextStart : null;
}

export function searchTask(
  context: CrawlContext,
  filters: PeopleFilters,
  start: number,
): GatedTask<CrawlStep> {
  const limit = context.settings.maxSearchResults;
  const request = { start, count: Math.min(SEARCH_PAGE_SIZE, limit - start) };
  return {
    step: 'readSearchPage',
    turn: crawlTurn(context, 'search', `search:${start}`),
    tries: PATIENT_TRIES,
    async perform(linkedin: LinkedIn): Promise<Recorder> {
      const page = await readSearchPage(linkedin, filters, request, context.crawl.geoId);
      return changingCrawl(async (current) => {
        await discover(current, page.people, { source: 'search' });
        current.crawl.counts.anonymous += page.anonymous;
        current.crawl.searchStart = within(limit, page);
        current.crawl.geoId = page.geoId;
      });
    },
  };
}

async function readConnections(
  linkedin: LinkedIn,
  whose: string | 'own',
  start: number,
  count: number,
): Promise<Omit<SearchPage, 'total'>> {
  if (whose !== 'own') return linkedin.searchPeople({ connectionOf: whose }, { start, count });
  const { connections, nextStart } = await linkedin.connections({ start, count });
  return { people: connections, anonymous: 0, nextStart };
}

export function connectionsTask(
  context: CrawlContext,
  entry: Entry,
  memberId: string,
  start: number,
): GatedTask<CrawlStep> {
  const limit = context.settings.maxConnectionsPerPerson;
  const whose = memberId === context.account.memberId ? 'own' : memberId;
  return {
    step: 'readConnectionsPage',
    turn: crawlTurn(context, 'search', `connections:${entry.personId}:${start}`),
    tries: PATIENT_TRIES,
    async perform(linkedin: LinkedIn): Promise<Recorder> {
      const page = await readConnections(
        linkedin,
        whose,
        start,
        Math.min(CONNECTIONS_PAGE_SIZE, limit - start),
      );
      return changingCrawl(async (current) => {
        await discover(current, page.people, { source: 'connection', through: entry });
        current.crawl.counts.anonymous += page.anonymous;
        await updateEntry(current.tx, entry, { connectionsStart: within(limit, page) });
      });
    },
    giveUp: (locked: LockedWithAccount, problem: Problem): Promise<void> =>
      changingCrawl(async (current) => {
        await updateEntry(current.tx, entry, { connectionsStart: null });
        await countFailure(current, problem);
      })(locked),
  };
}
