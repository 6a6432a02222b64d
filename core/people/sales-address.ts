import { AndanteError, forPrograms } from '../errors.js';
import { percentDecode } from '../text.js';
import { pageLinkedBy } from './filter-values.js';
import { isLink, pageIn, unwrapped } from './pasted-url.js';
import type { GivenSalesSearch, PastedSalesSearch } from './sales-search.js';

/** The owner's session, and how the page was shown. */
const NO_FILTER =
  /^(page|sessionId|searchSessionId|rsLogId|viewAllFilters|doFetchHeroCard|logHistory|sortCriteria|sortOrder|_ntb|lipi|trk\w*|utm_\w+)$/;

export const isSalesAddress = (url: string): boolean => /^sales\//i.test(pageIn(url)?.path ?? '');

function refusal(message: string): AndanteError {
  return new AndanteError(
    'invalid_address',
    message,
    'Open a lead search, a saved search or a lead list in Sales Navigator, and copy the whole URL.',
  );
}

/** Returns nothing if the query has no filter. */
function queryIn(given: string): string | undefined {
  // In a URL, the query is percent-encoded a second time.
  const query = (/^\(\w+:/.test(given) ? given : (percentDecode(given) ?? ''))
    .replace(/[^\w%(),:.~!*'-]|%(?![\da-f]{2})/giu, encodeURIComponent)
    // It would write to the owner's search history.
    .replace(/(?<=\()recentSearchParam:\([^()]*\),?|,recentSearchParam:\([^()]*\)/, '');
  if (!/^\(.*\)$/.test(query) || query.split('(').length !== query.split(')').length)
    throw refusal("The URL's query is cut short or malformed.");
  return query === '()' ? undefined : query;
}

function idOf(
  kind: 'savedSearch' | 'recentSearch' | 'leadList',
  id: string | undefined,
): PastedSalesSearch | undefined {
  return id && /^\d{1,20}$/.test(id) ? { kind, id } : undefined;
}

/** The search or list in a pasted URL or URN. */
export function parseSalesAddress(url: string): PastedSalesSearch {
  const listInUrn = idOf('leadList', /^urn:li:\w*salesList:(\d+)$/i.exec(unwrapped(url))?.[1]);
  if (listInUrn) return listInUrn;
  const { path: whole = '', rest = '' } = pageIn(url) ?? {};
  const path = /^sales\/(.*)$/is.exec(whole)?.[1] ?? '';
  const listId = /^lists\/people\/(\w+)\/?$/.exec(path)?.[1];
  if (/^(search|lists)\/company/.test(path))
    throw refusal('This is a search or list of accounts, not of leads.');
  if (!listId && !/^search\/people\/?$/.test(path))
    throw refusal('This is not the URL of a Sales Navigator lead search or lead list.');
  const { query, savedSearchId, recentSearchId, ...others } = Object.fromEntries(
    [...rest.matchAll(/[?#&]([^=&#?]+)=([^&#]+)/g)].map(([, name, value]) => [name, value]),
  ) as Record<string, string | undefined>;
  const unknown = [
    ...Object.keys(others).filter((name) => !NO_FILTER.test(name)),
    ...(listId && query ? ['query'] : []),
  ];
  if (unknown.length > 0)
    throw refusal(`Andante cannot apply these filters in the URL: ${unknown.join(', ').slice(0, 500)}.`);
  // A saved search that was changed on the page has both, and the page shows the query.
  const filters = query && queryIn(query);
  const search = filters
    ? { query: filters }
    : (idOf('leadList', listId) ??
      idOf('savedSearch', savedSearchId) ??
      idOf('recentSearch', recentSearchId));
  if (search) return search;
  throw refusal('The URL has no filters, saved search or lead list.');
}

function companyUrnIn(id: string): string {
  const companyId = pageLinkedBy(id)?.companyId;
  if (companyId) return `urn:li:organization:${companyId}`;
  throw new AndanteError(
    'invalid_address',
    'A Sales Navigator filter needs the numeric id of a company, and this link has none.',
    forPrograms('Find the id with GET /api/company/{id}.', "Use the company's URL in Sales Navigator."),
  );
}

/** Moves a link that was given as a name or as keywords to `url`, and gives companies the URN that the filters take. */
export function withSalesLinksRead<Search extends GivenSalesSearch>(given: Search): Search {
  const field = (['savedSearch', 'leadList', 'keywords'] as const).find((name) => isLink(given[name] ?? ''));
  if (field && !given.url) return { ...given, [field]: undefined, url: given[field] };
  const filters = given.filters?.map(({ type, values }) => ({
    type,
    values: values.map((value) =>
      type.endsWith('_COMPANY') && value.id && isLink(value.id)
        ? { ...value, id: companyUrnIn(value.id) }
        : value,
    ),
  }));
  return filters ? { ...given, filters } : given;
}
