import { LONGEST_KEYWORD, type MatchRules, MOST_GROUPS, MOST_KEYWORDS } from '../people/match/rules.js';
import type { PeopleFilters } from '../people/people-search.js';

// LinkedIn's search knows quoted phrases, parentheses, NOT, AND and OR, which bind in that order. Words side by side mean AND.

const TOKEN = /["“”][^"“”]*["“”]?|[()]|[^\s()"“”,;]+/g;
const FILLER = /^(a|an|and|at|for|in|of|or|the)$/i;
const PLURAL = /^(?!sales$)(.*\p{L}{2}[^\P{L}ceisu])s$/iu;

/** A headline needs one keyword of every group, and none of `exclude`. */
interface Terms {
  groups: string[][];
  exclude: string[];
}

const NO_TERMS: Terms = { groups: [], exclude: [] };

/** A search for "directors" also finds a director. */
function termsOfWords(token: string): Terms {
  const words = token.replace(/["“”]/g, '').trim().slice(0, LONGEST_KEYWORD).toWellFormed().trim();
  if (FILLER.test(token) || !/[\p{L}\p{N}]/u.test(words)) return NO_TERMS;
  const singular = (PLURAL.exec(words) ?? /^(.*ive)s$/i.exec(words))?.[1];
  return { groups: [singular ? [words, singular] : [words]], exclude: [] };
}

function both(first: Terms, second: Terms): Terms {
  return { groups: [...first.groups, ...second.groups], exclude: [...first.exclude, ...second.exclude] };
}

/** "a b OR c" is the same as "(a OR c) (b OR c)". */
function either(first: Terms, second: Terms): Terms {
  const joined = both(first, second);
  if (first.groups.length === 0 || second.groups.length === 0) return joined;
  const groups = first.groups.flatMap((one) =>
    second.groups.map((other) => [...new Set([...one, ...other])]),
  );
  return { ...joined, groups: groups.slice(0, MOST_GROUPS) };
}

function readOperand(tokens: string[]): Terms {
  const token = tokens.shift() ?? '';
  if (token === 'NOT') return { groups: [], exclude: readOperand(tokens).groups.flat() };
  return token === '(' ? readExpression(tokens) : termsOfWords(token);
}

/** Takes tokens up to and including the next closing parenthesis. */
function readExpression(tokens: string[]): Terms {
  let alternatives = NO_TERMS;
  let current = NO_TERMS;
  while (tokens.length > 0 && tokens[0] !== ')') {
    if (tokens[0] === 'OR') {
      tokens.shift();
      alternatives = either(alternatives, current);
      current = NO_TERMS;
    } else current = both(current, readOperand(tokens));
  }
  tokens.shift();
  return either(alternatives, current);
}

function termsOf(text = ''): Terms {
  const tokens = [...(text.match(TOKEN) ?? [])];
  let terms = NO_TERMS;
  while (tokens.length > 0) terms = both(terms, readExpression(tokens));
  return terms;
}

/** What a headline must have to agree with a search's keywords and title. */
export function impliedMatch(search: Pick<PeopleFilters, 'keywords' | 'title'> = {}): MatchRules {
  const { groups, exclude } = both(termsOf(search.keywords), termsOf(search.title));
  const distinct = new Map(groups.map((keywords) => [keywords.join('\n').toLowerCase(), keywords]));
  return {
    groups: [...distinct.values()]
      .slice(0, MOST_GROUPS)
      .map((keywords) => ({ keywords: keywords.slice(0, MOST_KEYWORDS), weight: 1, required: false })),
    exclude: exclude.slice(0, MOST_KEYWORDS),
  };
}

/** The rules that a crawl goes by. Implied ones do not bind its seeds and search hits. */
export function rulesOfCrawl({
  match,
  search,
}: {
  match?: MatchRules | null;
  search?: PeopleFilters;
}): MatchRules {
  return match ?? impliedMatch(search);
}
