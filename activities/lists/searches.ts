import { AndanteError } from '../../core/errors.js';
import { unlessRefused } from '../people/read-profile.js';
import { readSearchPage } from '../people/read-search-page.js';
import type { Paging } from './bulk-read.js';
import { bulkRead, collectCards, whileMore } from './bulk-read.js';

const PAGE = 25;

const NO_SEAT = new AndanteError(
  'no_sales_navigator',
  'Sales Navigator does not let this account in: it has no seat, or its cookies lack li_a.',
  'If it has a seat, open linkedin.com/sales in the browser, then post all its cookies again.',
);

export const peopleSearch = bulkRead<
  'people_search',
  { start: number | null; geoId: string | null; anonymous: number },
  Paging
>({
  start: { start: 0, geoId: null, anonymous: 0 },
  stateOf: ({ maxResults }, { start }, { job }) => ({ hasMore: start !== null && job.done < maxResults }),
  resultOf: (_input, { anonymous }, { job }) => ({ leads: job.done, anonymous }),
});

export const collectSearchPage = peopleSearch.step(
  ({ search, maxResults }, { start, geoId, anonymous }, { job }) => {
    if (start === null || job.done >= maxResults) return undefined;
    return {
      budget: 'search',
      key: start,
      async perform(linkedin) {
        const page = await readSearchPage(linkedin, search, { start, count: PAGE }, geoId);
        return async (locked) => {
          await collectCards(locked, page.people.slice(0, maxResults - locked.job.done));
          return { start: page.nextStart, geoId: page.geoId, anonymous: anonymous + page.anonymous };
        };
      },
    };
  },
  whileMore,
);

export const salesSearch = bulkRead<'sales_search', { start: number | null }, Paging>({
  start: { start: 0 },
  stateOf: ({ maxResults }, { start }, { job }) => ({ hasMore: start !== null && job.done < maxResults }),
  resultOf: (_input, _place, { job }) => ({ leads: job.done }),
});

export const collectSalesPage = salesSearch.step((input, { start }, { job }) => {
  if (start === null || job.done >= input.maxResults) return undefined;
  return {
    budget: 'search',
    key: start,
    async perform(linkedin) {
      const page = await unlessRefused(linkedin, linkedin.searchSalesLeads(input, { start, count: PAGE }));
      if (!page) throw NO_SEAT;
      return async (locked) => {
        await collectCards(locked, page.items.slice(0, input.maxResults - locked.job.done));
        return { start: page.nextStart };
      };
    },
  };
}, whileMore);
