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
import { BulkRead, collectCards, whileMore } from './bulk-read.js';

interface Place extends SearchTally {
  start: number | null;
  anonymous: number;
  matched?: Taken[];
}

const peopleSearch = new BulkRead<'people_search', Place, Paging>({
  kind: 'people_search',
  start: { start: 0, anonymous: 0 },
  stateOf: ({ maxResults }, { start }, { job }) => ({ hasMore: start !== null && job.done < maxResults }),
  resultOf({ maxResults }, place, { job }) {
    const { anonymous, matched = [], coverage } = place;
    const missing = missingFrom(coverage, 'hits', SEARCH_CEILING);
    return {
      leads: job.done,
      anonymous,
      listed: coverage?.total ?? null,
      matched,
      missing,
      leftOut: leftOutOfSearch(place, { leads: job.done, maxResults, missing }),
    };
  },
});

export function openSearch(locked: Locked): Promise<Done<Paging>> {
  return peopleSearch.open(locked);
}

export function finishSearch(locked: Locked): Promise<Done<void>> {
  return peopleSearch.finish(locked);
}

export function collectSearchPage(opened: Locked): Plan<Paging> {
  const { input, place } = peopleSearch.load(opened);
  const { search, maxResults } = input;
  const { start } = place;
  if (!search || start === null || opened.job.done >= maxResults) return STALE;
  return peopleSearch.plan(opened, {
    budget: 'search',
    key: start,
    async perform(linkedin) {
      const page = await readSearchPage(linkedin, search, { start, count: PAGE_SIZES.search }, place.matched);
      return async (locked) => {
        const { passedOver } = await collectCards(locked, page.people, maxResults);
        return {
          start: page.nextStart,
          matched: page.matched,
          passedOver: (place.passedOver ?? 0) + passedOver,
          anonymous: place.anonymous + page.anonymous,
          coverage: joinCoverage(place.coverage, page.coverage),
        };
      };
    },
    repeats: whileMore,
  });
}
