import { type PeopleFilters, SEARCH_CEILING } from '../../core/people/people-search.js';
import type { PersonCard } from '../../core/people/person.js';
import { splitName } from '../../core/people/person.js';
import { LinkedInError } from '../errors.js';
import type { PageRequest, SearchPage } from '../provider.js';
import type { Strategy, Wire } from '../strategies.js';
import { graphql } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';
import { degreeOf, idsInUrl, memberIdIn } from './identity.js';

/** Null for a hit shown as "LinkedIn Member". That text is translated, so the ids decide. */
function cardOf(hit: Node): PersonCard | null {
  const ids = idsInUrl(hit.get('navigationUrl').text);
  if (hit.get('trackingUrn').text?.endsWith(':headless') || !(ids.publicId ?? ids.memberId)) return null;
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
  return collection
    .elements('the search results')
    .flatMap((cluster) => [
      ...cluster.get('results').list,
      ...cluster
        .get('items')
        .list.map((item) => item.get('item').or(item.get('itemUnion')).get('entityResult')),
    ])
    .filter((hit) => hit.exists);
}

export function pageOfHits(
  root: Node,
  { start, count }: PageRequest,
): { hits: Node[] } & Pick<SearchPage, 'total' | 'nextStart'> {
  const collection = root.get('data', 'searchDashClustersByAll').or(root);
  const hits = hitsIn(collection);
  const served = collection.get('paging', 'total').number;
  // An upsell card beside results is ordinary; this one comes in their place.
  if (hits.length === 0 && JSON.stringify(collection.value).includes('UPSELL_LIMIT')) {
    throw new LinkedInError(
      'search_limit',
      "LinkedIn's monthly search allowance for the account is used up.",
    );
  }
  if (hits.length === 0 && start === 0 && served) throw unexpectedShape('the hits that it counts');

  // A short page is not the last one, so the next begins a whole page on.
  const end = Math.min(served ?? (hits.length > 0 ? SEARCH_CEILING : 0), SEARCH_CEILING);
  return {
    hits,
    total: collection.get('metadata', 'totalResultCount').number,
    nextStart: start + count < end ? start + count : null,
  };
}

export function parsePeopleSearch(root: Node, page: PageRequest): SearchPage {
  const { hits, ...paging } = pageOfHits(root, page);
  const people = hits.flatMap((hit) => cardOf(hit) ?? []);
  return { ...paging, people, anonymous: hits.length - people.length };
}

export function searchStrategies<T>(
  { ids }: Wire,
  keywords: string | undefined,
  filters: Record<string, string | string[] | undefined>,
  page: PageRequest,
  parse: (root: Node) => T,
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

export function searchPeople(
  wire: Wire,
  { keywords: words, title, ...filters }: Omit<PeopleFilters, 'location'>,
  page: PageRequest,
): Promise<SearchPage> {
  // The title filter is reported refused, and keywords match titles too.
  const keywords = [words, title].filter(Boolean).join(' ') || undefined;
  return wire.firstOf(
    'a people search',
    searchStrategies(wire, keywords, { resultType: 'PEOPLE', ...filters }, page, (root) =>
      parsePeopleSearch(root, page),
    ),
  );
}

function parsePlace(root: Node): string | null {
  const data = root.get('data');
  const [best] = data.get(data.keys[0] ?? '').elements('the places');
  if (!best) return null;
  const id = /urn:li:\w*geo:(\d+)/.exec(JSON.stringify(best.value ?? null))?.[1];
  if (!id) throw unexpectedShape("the place's id");
  return id;
}

export function findPlace(wire: Wire, keywords: string): Promise<string | null> {
  const typeaheadFilterQuery = {
    geoSearchTypes: ['MARKET_AREA', 'COUNTRY_REGION', 'ADMIN_DIVISION_1', 'CITY'],
  };
  const variables = {
    keywords,
    type: 'GEO',
    start: 0,
    query: { showFullLastNameForConnections: false, typeaheadFilterQuery },
  };
  return wire.firstOf(
    'a place',
    wire.ids.places.map((id) => ({ name: id, request: graphql(id, variables), parse: parsePlace })),
  );
}
