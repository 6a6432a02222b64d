import { decodeHTMLStrict } from 'entities';
import { AndanteError, type Fix, forPrograms } from '../errors.js';
import { storableText } from '../text.js';
import { withLinksRead } from './filter-values.js';
import { pageIn } from './pasted-url.js';
import {
  type GivenSearch,
  isMemberId,
  isNumericId,
  LONGEST_WORDS,
  namesIn,
  type PeopleFilters,
  peopleFiltersSchema,
} from './people-search.js';

const TEXTS = ['keywords', 'firstName', 'lastName', 'title'];
const ID_LISTS = ['geoUrn', 'currentCompany', 'pastCompany', 'industry', 'schoolFilter'];
const LISTS = [...ID_LISTS, 'network', 'profileLanguage', 'connectionOf'];
/** Where the visitor came from, and which page they were on. */
export const NO_FILTER =
  /^(origin|sid|page|position|searchId|spellCorrectionEnabled|trk\w*|lipi|licu|utm_\w+)$/;
/** Each costs a request before the first page. */
const MOST_NAMES = 10;

const INSTEAD: Record<string, string> = {
  company: 'choose the company under Current company',
  schoolFreetext: 'choose the school under School',
};

function refusal(message: string, action: Fix): AndanteError {
  return new AndanteError('invalid_address', message, action);
}

export function unsupportedFilters(names: readonly string[], hints: readonly string[] = []): AndanteError {
  const shown = names.slice(0, 20).map((name) => storableText(name.slice(0, 50)));
  return refusal(
    `Andante cannot apply these filters in the URL: ${shown.join(', ')}.`,
    ['Remove them from the search, and copy the URL again.', ...hints].join(' '),
  );
}

/** Older URLs have other names for the same filters. */
function filterOf(key: string): string {
  if (key === 'titleFreeText') return 'title';
  if (key === 'facetSchool') return 'schoolFilter';
  return key.replace(/^facet([A-Z])/, (_whole, letter: string) => letter.toLowerCase());
}

/** A JSON list, one quoted string or one bare value. Numbers are read as text, since an id can be too long for one. */
function valuesIn(text: string): string[] {
  return text
    .replace(/^\[|\]$/g, '')
    .split(',')
    .map((value) => value.trim().replace(/^"(.*)"$/, '$1'))
    .filter(Boolean);
}

function readValue(filter: string, texts: string[]): unknown {
  if (TEXTS.includes(filter)) return new Set(texts).size === 1 ? texts[0] : texts;
  const values = texts.flatMap(valuesIn);
  // LinkedIn would use only the first, in silence.
  if (filter === 'connectionOf') return values.length === 1 && values.every(isMemberId) ? values[0] : values;
  return ID_LISTS.includes(filter) && !values.every(isNumericId) ? null : values;
}

/** Reads the filters in a pasted URL. One that cannot be applied is rejected, since a search without it would look right and be wrong. */
function parseSearchAddress(url: string): PeopleFilters {
  const page = pageIn(url);
  if (page?.path.toLowerCase() !== 'search/results/people')
    throw refusal(
      'This is not the URL of a people search.',
      forPrograms(
        'Choose People above the results, and copy the URL, which has /search/results/people/ in it. Send a Sales Navigator URL to POST /api/lists/sales-navigator.',
        'Choose People above the results, and copy the URL, which has /search/results/people/ in it.',
      ),
    );
  const given = new Map<string, string[]>();
  for (const [key, value] of new URLSearchParams(decodeHTMLStrict(page.rest.replace(/(?<!&)#.*/s, '')))) {
    const filter = filterOf(key);
    if (!NO_FILTER.test(key) && !/^\s*(\[\s*\]|"")?\s*$/.test(value))
      given.set(filter, [...(given.get(filter) ?? []), value.trim()]);
  }
  const unknown = [...given.keys()].filter((filter) => ![...TEXTS, ...LISTS].includes(filter));
  if (unknown.length > 0) {
    const hints = unknown.flatMap((filter) =>
      Object.hasOwn(INSTEAD, filter) ? `For ${filter}, ${INSTEAD[filter]}.` : [],
    );
    throw unsupportedFilters(unknown, hints);
  }
  const { data, error } = peopleFiltersSchema.safeParse(
    Object.fromEntries([...given].map(([filter, texts]) => [filter, readValue(filter, texts)])),
  );
  if (data && !Object.values(data).some((value) => String(value).includes('\0'))) return data;
  const faulty = new Set(error?.issues.map(({ path }) => path[0]) ?? ['keywords']);
  throw refusal(
    `Andante cannot apply the URL's values for: ${[...faulty].join(', ')}.`,
    'Copy the whole URL again. A filter can have up to 50 values, and connectionOf only one.',
  );
}

/** A URL in the keywords was meant as the search itself. As words it would find nobody. */
export function withUrlApart(given: GivenSearch): GivenSearch {
  const { keywords, ...rest } = given;
  if (!keywords || !pageIn(keywords)) return given;
  if (given.url) throw refusal('Both `keywords` and `url` are URLs.', 'Give only one of them.');
  return { ...rest, url: keywords };
}

/** The filters of a search as it was given. */
export function filtersIn(given: GivenSearch): PeopleFilters {
  const { url, ...own } = withUrlApart(given);
  const pasted = url === undefined ? {} : parseSearchAddress(url);
  const filters = withLinksRead({ ...pasted, ...own });
  const twice = Object.keys(own).find((filter) => filter in pasted);
  if (twice)
    throw new AndanteError(
      'invalid_request',
      `The URL already has a ${twice} filter.`,
      'Give it in only one place.',
    );
  if (filters.keywords && filters.keywords.length > LONGEST_WORDS)
    throw new AndanteError(
      'invalid_request',
      `Keywords can have at most ${LONGEST_WORDS} characters.`,
      'Use fewer words.',
    );
  if (Object.keys(filters).length === 0)
    throw new AndanteError(
      'invalid_request',
      'The search has no keywords and no filter.',
      'Add at least one, such as keywords=planner.',
    );
  if (namesIn(filters).length > MOST_NAMES)
    throw new AndanteError(
      'invalid_request',
      `A search can have at most ${MOST_NAMES} names or page URLs instead of ids.`,
      forPrograms('Find the ids with GET /api/typeahead.', 'Use fewer names.'),
    );
  const tooLong = peopleFiltersSchema.safeParse(filters).error?.issues[0]?.path[0];
  if (tooLong)
    throw new AndanteError(
      'invalid_request',
      `The search's ${String(tooLong)} has too many values, or one that is too long.`,
      `Give at most 50 values, each of up to ${LONGEST_WORDS} characters.`,
    );
  return filters;
}
