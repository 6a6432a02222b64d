import type { z } from 'zod';
import { labelOf, parseCompanyRef } from '../companies/company.js';
import { AndanteError, assertExactlyOne } from '../errors.js';
import { parsePostAddress } from '../people/page-ids.js';
import { isSalesAddress, parseSalesAddress, withSalesLinksRead } from '../people/sales-address.js';
import { filtersIn, withUrlApart } from '../people/search-address.js';
import { describeSearch } from '../people/search-words.js';
import { storableText } from '../text.js';
import { parseAuthor } from './author.js';
import type { COLLECT_SCHEMAS, CollectKind } from './collect.js';
import { nameOfPost, nameOfSalesSearch } from './source-names.js';

export type SourceSettings<Kind extends CollectKind> = z.infer<(typeof COLLECT_SCHEMAS)[Kind]>;

/** A request in its one stored form, which passes the check again unchanged. Its name says what it reads. */
export type CheckedSource = {
  [Kind in CollectKind]: { kind: Kind; settings: SourceSettings<Kind>; name: string };
}[CollectKind];

const LONGEST_NAME = 120;

/** An address with nothing in it but its search. The rest of a pasted one names the owner's session. */
function cleanSalesAddress(url: string): string {
  const search = parseSalesAddress(url);
  if ('query' in search) return `linkedin.com/sales/search/people?query=${encodeURIComponent(search.query)}`;
  return `linkedin.com/sales/${search.kind === 'leadList' ? 'lists/people/' : `search/people?${search.kind}Id=`}${search.id}`;
}

function checkSalesSearch(given: SourceSettings<'sales_search'>): CheckedSource {
  const settings = withSalesLinksRead(given);
  const { url, savedSearch, leadList, keywords, filters } = settings;
  assertExactlyOne(
    [url, savedSearch, leadList, keywords ?? filters?.length],
    '`url`, `savedSearch`, `leadList`, or `keywords` and `filters`',
  );
  return {
    kind: 'sales_search',
    settings: url ? { ...settings, url: cleanSalesAddress(url) } : settings,
    name: nameOfSalesSearch(settings),
  };
}

function checkSearch({ search, url, ...settings }: SourceSettings<'people_search'>): CheckedSource {
  assertExactlyOne([search, url], '`search` or `url`');
  const { url: pasted, ...others } = withUrlApart(search ?? { url });
  if (pasted && isSalesAddress(pasted) && Object.keys(others).length === 0)
    return checkSalesSearch({ ...settings, url: pasted });
  const filters = filtersIn({ url: pasted, ...others });
  return {
    kind: 'people_search',
    settings: { ...settings, search: filters },
    name: `Search: ${describeSearch(filters)}`,
  };
}

function checkPost(settings: SourceSettings<'post_responders'>): CheckedSource {
  const { post = '', author, postsWithin, reactions, comments } = settings;
  const kind = 'post_responders';
  assertExactlyOne([post, author], '`post` or `author`');
  if (!reactions && !comments)
    throw new AndanteError(
      'invalid_request',
      'Both reactions and comments are off.',
      'Leave at least one on.',
    );
  if (author) {
    const { url, label } = parseAuthor(author);
    return { kind, settings: { ...settings, author: url }, name: `Responses to the posts of ${label}` };
  }
  if (postsWithin)
    throw new AndanteError(
      'invalid_request',
      '`postsWithin` only goes with `author`.',
      'Leave it out, or give `author` in place of `post`.',
    );
  return { kind, settings: { ...settings, post: parsePostAddress(post).postUrn }, name: nameOfPost(post) };
}

function checkProfiles(settings: SourceSettings<'profiles'>): CheckedSource {
  const { profiles, listId, changedListId } = settings;
  assertExactlyOne([profiles?.length, listId], '`profiles` or `listId`');
  if (listId && listId.toLowerCase() === changedListId?.toLowerCase())
    throw new AndanteError(
      'invalid_request',
      'The list for those who changed jobs is the list that is read.',
      'Choose another list for them.',
    ).at('changedListId');
  return { kind: 'profiles', settings, name: 'Profiles' };
}

const CHECKS: { [Kind in CollectKind]: (settings: SourceSettings<Kind>) => CheckedSource } = {
  people_search: checkSearch,
  sales_search: checkSalesSearch,
  post_responders: checkPost,
  inviters: (settings) => ({ kind: 'inviters', settings, name: 'Received invitations' }),
  employees: (settings) => ({
    kind: 'employees',
    settings,
    name: `People at ${labelOf(parseCompanyRef(settings.company))}`,
  }),
  connection_map: (settings) => ({ kind: 'connection_map', settings, name: 'Connections' }),
  profiles: checkProfiles,
};

/** Refuses a request that cannot be run. The URL of a Sales Navigator search turns a search into that kind. */
export function checkSource<Kind extends CollectKind>(
  kind: Kind,
  settings: SourceSettings<Kind>,
): CheckedSource {
  const source = CHECKS[kind](settings);
  return { ...source, name: storableText(source.name.slice(0, LONGEST_NAME).toWellFormed()) };
}
