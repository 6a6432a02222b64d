import { type ResolvedFilters, SEARCH_CEILING } from '../../core/people/people-search.js';
import type { PersonCard } from '../../core/people/person.js';
import { splitName } from '../../core/people/person.js';
import { type Coverage, promisedBy } from '../../core/results/coverage.js';
import { LinkedInError } from '../errors.js';
import type { PageRequest, SearchPage } from '../provider.js';
import type { Strategy, Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { degreeOf, idsInUrl, memberIdIn } from './identity.js';
import { countOf, itemsAmong, type Row } from './paging.js';

const LIMIT_MARKERS =
  /SEARCH_RESULT_PAYWALL_PEOPLE_DROP|premium_people_search_usage_upsell_drop|UPSELL_LIMIT/;
/** What a member wrote, or the owner typed, can hold a marker too. */
const WRITTEN = /^(text|accessibilityText|headline|occupation|firstName|lastName|publicIdentifier|keywords)$/;
const HITS_PAST_THE_LIMIT = 3;

/** Past the monthly allowance LinkedIn refuses nothing: it serves a few hits, and a card whose link says why. */
export function showsSearchLimit(body: unknown): boolean {
  return (
    LIMIT_MARKERS.test(JSON.stringify(body)) &&
    LIMIT_MARKERS.test(
      JSON.stringify(body, (key, value) => {
        if (typeof value !== 'string') return value;
        return WRITTEN.test(key) ? null : value.replace(/keywords[=:][^&,"]*/g, '');
      }),
    )
  );
}

/** A hit shown as "LinkedIn Member" is `other`. That text is translated, so the ids decide. */
function cardOf(hit: Node): Row<PersonCard> {
  const [url, tracked] = [hit.get('navigationUrl').text, hit.get('trackingUrn').text];
  if (tracked?.endsWith(':headless') || url?.includes('/search/results/people/headless')) return 'other';
  const ids = idsInUrl(url);
  if (!(ids.publicId ?? ids.memberId)) return 'unreadable';
  return {
    publicId: ids.publicId,
    memberId: memberIdIn(hit.get('entityUrn').text) ?? ids.memberId,
    ...splitName(hit.get('title', 'text').text),
    headline: hit.get('primarySubtitle', 'text').text,
    location: hit.get('secondarySubtitle', 'text').text,
    degree: degreeOf(hit.get('entityCustomTrackingInfo', 'memberDistance').text),
  };
}

/** Other clusters hold counts, adverts and feedback cards, in any position. */
function hitsIn(collection: Node): Node[] {
  return collection.elements('the search results').flatMap((cluster) => [
    ...cluster.get('results').list,
    ...cluster.get('items').list.flatMap((item) => {
      const union = item.get('item').or(item.get('itemUnion'));
      return union.keys.includes('entityResult') ? union.get('entityResult') : [];
    }),
  ]);
}

export function pageOfHits<Item extends object>(
  root: Node,
  body: unknown,
  { start, count }: PageRequest,
  read: (hit: Node) => Row<Item>,
): { rows: Row<Item>[] } & Pick<SearchPage, 'total' | 'nextStart' | 'coverage'> {
  if (showsSearchLimit(body))
    throw new LinkedInError(
      'search_limit',
      "LinkedIn's monthly search allowance for the account is used up.",
    );
  const collection = root.get('data', 'searchDashClustersByAll').or(root);
  const rows = hitsIn(collection).map(read);
  const [served, unreadable] = [collection.get('paging', 'total').number, countOf(rows, 'unreadable')];
  if (rows.length === 0 && start === 0 && served) throw unexpectedShape('the hits that it counts');
  if (unreadable > 1 && unreadable === rows.length) throw unexpectedShape("the hits' URLs");

  // A short page is not the last one, so the next begins a whole page on.
  const end = Math.min(served ?? (rows.length > 0 ? SEARCH_CEILING : 0), SEARCH_CEILING);
  const nextStart = start + count < end ? start + count : null;
  const total = collection.get('metadata', 'totalResultCount').number;
  const coverage: Coverage = {
    from: start,
    to: nextStart,
    total: total ?? served,
    given: rows.length,
    unreadable,
  };
  // No such response has been recorded, so the marker may well be absent from it.
  const looksCut =
    (start === 0 || nextStart !== null) &&
    rows.length <= HITS_PAST_THE_LIMIT &&
    Math.min(count, promisedBy(coverage, SEARCH_CEILING)) > 2 * HITS_PAST_THE_LIMIT;
  return { rows, total, nextStart, coverage: { ...coverage, cutPages: Number(looksCut) } };
}

export function parsePeopleSearch(root: Node, body: unknown, page: PageRequest): SearchPage {
  const { rows, ...paging } = pageOfHits(root, body, page, cardOf);
  return { ...paging, people: itemsAmong(rows), anonymous: countOf(rows, 'other') };
}

export function searchStrategies<T>(
  { ids }: Wire,
  keywords: string | undefined,
  filters: Record<string, string | string[] | undefined>,
  page: PageRequest,
  parse: Strategy<T>['parse'],
): Strategy<T>[] {
  const facets = Object.entries(filters).flatMap(([key, value]) =>
    value ? { key, value: [value].flat() } : [],
  );
  const query = { keywords, flagshipSearchIntent: 'SEARCH_SRP', includeFiltersInResponse: false };
  const origin = facets.length > 1 ? 'FACETED_SEARCH' : 'GLOBAL_SEARCH_HEADER';
  const queryParameters = Object.fromEntries(facets.map(({ key, value }) => [key, value]));
  return [
    ...ids.peopleSearch.map((id) => ({
      name: id,
      request: graphql(id, { ...page, origin, query: { ...query, queryParameters: facets } }),
      parse,
    })),
    {
      name: 'rest',
      request: {
        path: 'search/dash/clusters',
        query: { q: 'all', ...page, query: { ...query, queryParameters } },
        inline: true,
      },
      parse,
    },
  ];
}

/** A search that LinkedIn has no reason to refuse. */
export const PLAIN_SEARCH = { keywords: 'manager', page: { start: 0, count: 10 } };

function peopleStrategies(
  wire: Wire,
  { keywords: words, title, ...filters }: ResolvedFilters,
  page: PageRequest,
): Strategy<SearchPage>[] {
  // The title filter is reported refused, and keywords match titles too.
  const keywords = [words, title].filter(Boolean).join(' ') || undefined;
  return searchStrategies(wire, keywords, { resultType: 'PEOPLE', ...filters }, page, (root, body) =>
    parsePeopleSearch(root, body, page),
  );
}

export function searchPeople(wire: Wire, filters: ResolvedFilters, page: PageRequest): Promise<SearchPage> {
  return wire.firstOf('people_search', peopleStrategies(wire, filters, page), {
    subject: JSON.stringify([filters, page]),
    control: () => peopleStrategies(wire, { keywords: PLAIN_SEARCH.keywords }, PLAIN_SEARCH.page),
  });
}
