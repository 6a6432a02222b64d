import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import type { Taken } from '../../core/lookups/typeahead.js';
import { SEARCH_CEILING } from '../../core/people/people-search.js';
import { joinCoverage, leftOutOfSearch, missingFrom, type SearchTally } from '../../core/results/coverage.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { readSearchPage } from '../people/read-search-page.js';
import type { Paging } from './bulk-read.js';
import { BulkRead, whileMore } from './bulk-read.js';
import { collectPage, hasRoom, type Pages } from './collect-cards.js';

interface Place extends SearchTally, Pages {
  start: number | null;
  anonymous: number;
  matched?: Taken[];
}

const peopleSearch = new BulkRead<'people_search', Place, Paging>({
  kind: 'people_search',
  start: { start: 0, anonymous: 0 },
  stateOf: async ({ maxResults }, { start, stoppedEarly }, locked) => ({
    hasMore: start !== null && !stoppedEarly && (await hasRoom(locked, maxResults)),
  }),
  async resultOf({ maxResults }, place, locked, met) {
    const limit = (await hasRoom(locked, maxResults)) ? null : maxResults;
    const { anonymous, matched = [], coverage } = place;
    const missing = missingFrom(coverage, 'hits', SEARCH_CEILING);
    return {
      leads: locked.job.done,
      anonymous,
      listed: coverage?.total ?? null,
      matched,
      missing,
      leftOut: leftOutOfSearch(place, { met, limit, missing }),
    };
  },
});

export function openSearch(locked: Locked): Promise<Done<Paging>> {
  return peopleSearch.open(locked);
}

export function finishSearch(locked: Locked): Promise<Done<void>> {
  return peopleSearch.finish(locked);
}

export async function collectSearchPage(opened: Locked): Promise<Plan<Paging>> {
  const { input, place } = peopleSearch.load(opened);
  const { search, maxResults } = input;
  const { start } = place;
  if (!search || start === null || !(await peopleSearch.open(opened)).result.hasMore) return STALE;
  return peopleSearch.plan(opened, {
    budget: 'search',
    key: start,
    async perform(linkedin, spender) {
      const page = await readSearchPage(
        linkedin,
        spender,
        search,
        { start, count: PAGE_SIZES.search },
        place.matched,
      );
      return async (locked) => {
        const coverage = joinCoverage(place.coverage, page.coverage);
        const isLast = page.nextStart === null;
        return {
          ...(await collectPage(locked, place, {
            query: search,
            cards: page.people,
            coverage,
            isLast,
            most: maxResults,
          })),
          start: page.nextStart,
          matched: page.matched,
          anonymous: place.anonymous + page.anonymous,
          coverage,
        };
      };
    },
    repeats: whileMore,
  });
}
