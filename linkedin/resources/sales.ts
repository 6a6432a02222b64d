import { splitName } from '../../core/people/person.js';
import {
  SALES_CEILING,
  SAVED_PER_PAGE,
  type SalesLead,
  type SalesSearch,
  type Saved,
  type SavedKind,
} from '../../core/people/sales-search.js';
import type { Listing, PageRequest } from '../provider.js';
import { type Strategy, unlessMissing, type Wire } from '../strategies.js';
import type { Node } from '../wire/node.js';
import { Encoded, type RestliValue } from '../wire/restli.js';
import { degreeOf } from './identity.js';
import { listingOf, type Row } from './paging.js';
import { PLAIN_SEARCH } from './search.js';

function leadOf(row: Node): Row<SalesLead> {
  // The rest of the URN changes from one search to the next.
  const salesNavId = /\((ACw[\w-]+),/.exec(row.get('entityUrn').text ?? '')?.[1];
  const [position] = row.get('currentPositions').list;
  const [title = null, company = null] = [position?.get('title').text, position?.get('companyName').text];
  if (!salesNavId) return 'unreadable';
  const headline = title && company ? `${title} at ${company}` : null;
  return {
    salesNavId,
    publicId: null,
    memberId: null,
    ...splitName(row.get('fullName').text),
    headline,
    location: row.get('geoRegion').text,
    degree: degreeOf(`DISTANCE_${row.get('degree').number}`),
    title,
    company,
  };
}

export function parseSalesLeads(root: Node, page: PageRequest): Listing<SalesLead> {
  return listingOf(root, root.elements('the leads').map(leadOf), page, {
    what: "the leads' ids",
    ceiling: SALES_CEILING,
  });
}

const included = (type: string, id: string): RestliValue => ({
  type,
  values: [{ id, selectionType: 'INCLUDED' }],
});

function finderOf(search: SalesSearch): Record<string, RestliValue> {
  if ('query' in search) return { q: 'searchQuery', query: new Encoded(search.query) };
  if ('kind' in search)
    return search.kind === 'leadList'
      ? { q: 'searchQuery', query: { filters: [included('LEAD_LIST', search.id)] } }
      : { q: `${search.kind}Id`, [`${search.kind}Id`]: search.id };
  const filters = search.filters?.map(({ type, values }) => ({
    type,
    values: values.map(({ exclude, ...value }) => ({
      ...value,
      selectionType: exclude ? 'EXCLUDED' : 'INCLUDED',
    })),
  }));
  return { q: 'searchQuery', query: { keywords: search.keywords, filters } };
}

/** The request of a list's own page, which needs no id that could be retired. */
function listPageQuery(id: string): Record<string, RestliValue> {
  const pivot = { list: `urn:li:fs_salesList:${id}`, sortCriteria: 'CREATED_TIME', sortOrder: 'DESCENDING' };
  return {
    q: 'peopleSearchQuery',
    query: {
      spotlightParam: { selectedType: 'ALL' },
      doFetchSpotlights: true,
      doFetchHits: true,
      doFetchFilters: false,
      pivotParam: { 'com.linkedin.sales.search.LeadListPivotRequest': pivot },
      list: { scope: 'LEAD', includeAll: false, excludeAll: false, includedValues: [{ id }] },
    },
    decoration:
      '(entityUrn,fullName,degree,geoRegion,currentPositions*(companyName,title,companyUrn,current))',
  };
}

function leadStrategies(
  { ids }: Wire,
  search: SalesSearch,
  page: PageRequest,
): Strategy<Listing<SalesLead>>[] {
  const way = (
    name: string,
    path: string,
    query: Record<string, RestliValue>,
  ): Strategy<Listing<SalesLead>> => ({
    name,
    request: { sales: true, path, query: { ...query, ...page }, inline: true },
    parse: (root) => parseSalesLeads(root, page),
  });
  return [
    ...ids.salesSearch.map((decorationId) =>
      way(decorationId, 'salesApiLeadSearch', { ...finderOf(search), decorationId }),
    ),
    ...('kind' in search && search.kind === 'leadList'
      ? [way('list page', 'salesApiPeopleSearch', listPageQuery(search.id))]
      : []),
  ];
}

export function searchSalesLeads(
  wire: Wire,
  search: SalesSearch,
  page: PageRequest,
): Promise<Listing<SalesLead> | null> {
  return unlessMissing(
    wire.firstOf('sales_search', leadStrategies(wire, search, page), {
      subject: JSON.stringify([search, page]),
      control: () => leadStrategies(wire, { keywords: PLAIN_SEARCH.keywords }, PLAIN_SEARCH.page),
      mayBeMissing: 'kind' in search || undefined,
    }),
  );
}

function savedOf(row: Node): Row<Saved> {
  const [id, name] = [row.get('id').text ?? String(row.get('id').number), row.get('name').text];
  return /^\d+$/.test(id) && name ? { id, name, size: row.get('entityCount').number } : 'unreadable';
}

export function parseSaved(root: Node, page: PageRequest): Listing<Saved> {
  const listing = listingOf(root, root.elements('the saved items').map(savedOf), page, {
    what: 'their names',
  });
  // Saved searches come with no total.
  const isLast = listing.total === null && listing.coverage.given < page.count;
  return isLast ? { ...listing, nextStart: null } : listing;
}

const SAVED = {
  savedSearch: {
    operation: 'saved_searches',
    path: 'salesApiSavedSearchesV2',
    query: {
      q: 'savedPeopleSearches',
      count: SAVED_PER_PAGE.savedSearch,
      decoration: '(createdAt,id,lastViewedAt,name,newHitsCount,seat,keywords,filters)',
    },
  },
  leadList: {
    operation: 'lead_lists',
    path: 'salesApiLists',
    query: { q: 'listType', listType: 'LEAD', count: SAVED_PER_PAGE.leadList },
  },
} as const;

export function readSaved(wire: Wire, kind: SavedKind, start: number): Promise<Listing<Saved>> {
  const { operation, path, query } = SAVED[kind];
  return wire.firstOf(operation, [
    {
      name: 'rest',
      request: { sales: true, path, query: { ...query, start }, inline: true },
      parse: (root) => parseSaved(root, { start, count: query.count }),
    },
  ]);
}
