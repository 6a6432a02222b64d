import { AndanteError, forPrograms } from '../../core/errors.js';
import type { Done } from '../../core/jobs/answer.js';
import { STALE } from '../../core/jobs/answer.js';
import type { InputOf } from '../../core/jobs/inputs.js';
import { PAGE_SIZES } from '../../core/lists/page-sizes.js';
import { parseSalesAddress } from '../../core/people/sales-address.js';
import {
  SALES_CEILING,
  type SalesSearch,
  type Saved,
  type SavedKind,
} from '../../core/people/sales-search.js';
import { joinCoverage, leftOutOfSearch, missingFrom, type SearchTally } from '../../core/results/coverage.js';
import { missingIfAny } from '../../core/results/missing.js';
import { foldText } from '../../core/text.js';
import type { Locked } from '../jobs/lock.js';
import type { Plan } from '../jobs/step.js';
import { withSeat } from '../people/read-sales.js';
import type { Paging } from './bulk-read.js';
import { BulkRead, whileMore } from './bulk-read.js';
import { collectPage, hasRoom, type Pages } from './collect-cards.js';

type Input = InputOf<'sales_search'>;

interface Place extends SearchTally, Pages {
  start: number | null;
  /** The next page of the owner's saved searches or lists, and those so far that have the name. */
  savedStart?: number | null;
  namesakes?: Saved[];
}

export interface SalesState extends Paging {
  lacksId: boolean;
}

const isId = (text: string): boolean => /^\d{6,20}$/.test(text);

function savedIn({ savedSearch, leadList }: Input): { kind: SavedKind; asked: string } | undefined {
  if (savedSearch) return { kind: 'savedSearch', asked: savedSearch };
  return leadList ? { kind: 'leadList', asked: leadList } : undefined;
}

/** Nothing while a name has yet to be found. */
function searchOf(input: Input, { savedStart, namesakes }: Place): SalesSearch | undefined {
  const saved = savedIn(input);
  if (!saved)
    return input.url ? parseSalesAddress(input.url) : { keywords: input.keywords, filters: input.filters };
  const id = isId(saved.asked) ? saved.asked : savedStart === null && namesakes?.[0]?.id;
  return id ? { kind: saved.kind, id } : undefined;
}

/** It does not repeat the name, which would reach the workflow's history. */
function notOne(kind: SavedKind | 'recentSearch', count: number): AndanteError {
  const [thing, route] =
    kind === 'leadList' ? ['lead list', 'lead-lists'] : ['saved search', 'saved-searches'];
  const action = forPrograms(
    `Find its id with GET /api/sales-navigator/${route}, and give that.`,
    'Check the name in Sales Navigator.',
  );
  return count === 0
    ? new AndanteError('not_found', `The account has no such ${thing} in Sales Navigator.`, action)
    : new AndanteError('invalid_request', `More than one ${thing} has that name.`, action);
}

const salesSearch = new BulkRead<'sales_search', Place, SalesState>({
  kind: 'sales_search',
  start: { start: 0 },
  stateOf: async (input, place, locked) => ({
    lacksId: !searchOf(input, place),
    hasMore: place.start !== null && !place.stoppedEarly && (await hasRoom(locked, input.maxResults)),
  }),
  async resultOf({ maxResults }, place, locked, met) {
    const limit = (await hasRoom(locked, maxResults)) ? null : maxResults;
    const { start, coverage, namesakes: [matched] = [] } = place;
    const missing = missingFrom(coverage, 'leads', SALES_CEILING);
    const hidden =
      start === null && missing.length === 0 ? Math.max(0, (matched?.size ?? 0) - (coverage?.given ?? 0)) : 0;
    missing.push(...missingIfAny(hidden, 'withheld', "Sales Navigator does not show # of the list's leads."));
    return {
      leads: locked.job.done,
      listed: coverage?.total ?? null,
      matched: matched ? [matched] : [],
      missing,
      leftOut: leftOutOfSearch(place, { met, limit, missing }),
    };
  },
});

export function openSalesSearch(locked: Locked): Promise<Done<SalesState>> {
  return salesSearch.open(locked);
}

export function finishSalesSearch(locked: Locked): Promise<Done<void>> {
  return salesSearch.finish(locked);
}

export function findSavedByName(opened: Locked): Plan<SalesState> {
  const { input, place } = salesSearch.load(opened);
  const [saved, { savedStart = 0 }] = [savedIn(input), place];
  if (!saved || savedStart === null) return STALE;
  return salesSearch.plan(opened, {
    budget: 'other',
    key: `saved:${savedStart}`,
    async perform(linkedin) {
      const { items, nextStart } = await withSeat(linkedin, linkedin.savedInSales(saved.kind, savedStart));
      const isAsked = ({ id, name }: Saved): boolean =>
        id === saved.asked || foldText(name.trim()) === foldText(saved.asked);
      const found = [...(place.namesakes ?? []), ...items.filter(isAsked)];
      const namesakes = [...new Map(found.map((one) => [one.id, one])).values()];
      if (namesakes.length > 1 || (nextStart === null && namesakes.length === 0))
        throw notOne(saved.kind, namesakes.length);
      return async () => ({ ...place, savedStart: nextStart, namesakes });
    },
    repeats: ({ lacksId }) => lacksId,
  });
}

export async function collectSalesPage(opened: Locked): Promise<Plan<SalesState>> {
  const { input, place } = salesSearch.load(opened);
  const [search, { start }] = [searchOf(input, place), place];
  if (!search || start === null || !(await salesSearch.open(opened)).result.hasMore) return STALE;
  return salesSearch.plan(opened, {
    budget: 'search',
    key: start,
    async perform(linkedin) {
      const page = await withSeat(
        linkedin,
        linkedin.searchSalesLeads(search, { start, count: PAGE_SIZES.salesSearch }),
      );
      if (!page) throw notOne('kind' in search ? search.kind : 'savedSearch', 0);
      return async (locked) => {
        const coverage = joinCoverage(place.coverage, page.coverage);
        const isLast = page.nextStart === null;
        return {
          ...place,
          ...(await collectPage(locked, place, {
            query: search,
            cards: page.items,
            coverage,
            isLast,
            most: input.maxResults,
          })),
          start: page.nextStart,
          coverage,
        };
      };
    },
    repeats: whileMore,
  });
}
