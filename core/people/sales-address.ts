import { AndanteError } from '../errors.js';
import { percentDecode } from '../text.js';
import type { PastedSalesSearch } from './sales-search.js';

const SALES = /^(?:https?:\/\/)?(?:www\.)?linkedin\.com\/sales\/([^?#]*)(.*)$/is;
/** The owner's session, and how the page was shown. */
const NO_FILTER =
  /^(page|sessionId|searchSessionId|rsLogId|viewAllFilters|doFetchHeroCard|logHistory|sortCriteria|sortOrder|_ntb|lipi|trk\w*|utm_\w+)$/;

export const isSalesAddress = (url: string): boolean => SALES.test(url.trim());

function refusal(message: string): AndanteError {
  return new AndanteError(
    'invalid_address',
    message,
    'Open a lead search, a saved search or a lead list in Sales Navigator, and copy the whole address.',
  );
}

/** Nothing if it has no filter. */
function queryIn(given: string): string | undefined {
  // In an address the query has been escaped once more.
  const query = (/^\(\w+:/.test(given) ? given : (percentDecode(given) ?? ''))
    .replace(/[^\w%(),:.~!*'-]|%(?![\da-f]{2})/giu, encodeURIComponent)
    // It would write to the owner's search history.
    .replace(/(?<=\()recentSearchParam:\([^()]*\),?|,recentSearchParam:\([^()]*\)/, '');
  if (!/^\(.*\)$/.test(query) || query.split('(').length !== query.split(')').length)
    throw refusal("The address's query is cut short or garbled.");
  return query === '()' ? undefined : query;
}

function idOf(
  kind: 'savedSearch' | 'recentSearch' | 'leadList',
  id: string | undefined,
): PastedSalesSearch | undefined {
  return id && /^\d{1,20}$/.test(id) ? { kind, id } : undefined;
}

/** The search or list in a pasted address. */
export function parseSalesAddress(url: string): PastedSalesSearch {
  const [, path = '', rest = ''] = SALES.exec(url.trim()) ?? [];
  const listId = /^lists\/people\/(\w+)\/?$/.exec(path)?.[1];
  if (/^(search|lists)\/company/.test(path))
    throw refusal('This is a search or list of accounts, not of leads.');
  if (!listId && !/^search\/people\/?$/.test(path))
    throw refusal('This is not the address of a Sales Navigator lead search or lead list.');
  const { query, savedSearchId, recentSearchId, ...others } = Object.fromEntries(
    [...rest.matchAll(/[?#&]([^=&#?]+)=([^&#]+)/g)].map(([, name, value]) => [name, value]),
  ) as Record<string, string | undefined>;
  const unknown = [
    ...Object.keys(others).filter((name) => !NO_FILTER.test(name)),
    ...(listId && query ? ['query'] : []),
  ];
  if (unknown.length > 0)
    throw refusal(`Andante cannot apply these filters of the address: ${unknown.join(', ').slice(0, 500)}.`);
  // A saved search that was changed on the page has both, and the page shows the query.
  const filters = query && queryIn(query);
  const search = filters
    ? { query: filters }
    : (idOf('leadList', listId) ??
      idOf('savedSearch', savedSearchId) ??
      idOf('recentSearch', recentSearchId));
  if (search) return search;
  throw refusal('The address has no filters, and names no saved search or list.');
}
