import { parsePostAddress } from '../people/page-ids.js';
import { parseSalesAddress } from '../people/sales-address.js';
import { percentDecode } from '../text.js';

// A source that the user has not named is named after what it reads, so that two lists can be told apart.

const SAVED = { savedSearch: 'saved search', recentSearch: 'recent search', leadList: 'lead list' };

/** A post's URL has its author and then its first words. */
export function nameOfPost(url: string): string {
  const words = /\/posts\/[^/?#_]+_([^/?#]+?)-(?:activity|ugcPost)-\d/.exec(percentDecode(url) ?? '')?.[1];
  return words
    ? `Responses to "${words.replaceAll('-', ' ')}"`
    : `Responses to post ${parsePostAddress(url).postUrn.split(':').at(-1)}`;
}

function wordsInSalesUrl(url: string): string {
  const search = parseSalesAddress(url);
  if (!('query' in search)) return `${SAVED[search.kind]} ${search.id}`;
  return [...search.query.matchAll(/[(,](?:keywords|text):([^(),]+)/g)]
    .map(([, text = '']) => percentDecode(text) ?? text)
    .join(', ');
}

export function nameOfSalesSearch({
  url,
  savedSearch,
  leadList,
  keywords,
}: Partial<Record<'url' | 'savedSearch' | 'leadList' | 'keywords', string>>): string {
  const words = url ? wordsInSalesUrl(url) : (savedSearch ?? leadList ?? keywords);
  return words ? `Sales Navigator: ${words}` : 'Sales Navigator search';
}
