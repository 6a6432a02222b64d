import { normalizeSlug } from '../people/address.js';
import { memberNumberOf } from '../people/member-number.js';
import type { PersonRef } from '../people/person.js';
import { nameKey, percentDecode } from '../text.js';
import { ERASED_MARK } from '../wording/erased-mark.js';
import { isOrdinaryWord, wordsIn } from './ordinary-words.js';

/** A way in which a text can mention the erased person. */
export interface Mention {
  /** A regular expression for Postgres that matches at least every text that `redact` changes. */
  search: string;
  redact(text: string): string;
}

const escapePattern = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

/** A character of a URL, which is escaped once more for each URL that it is nested in. */
export const escaped = (hex: string): string => `%(?:25)*${hex}`;

export const WORD_CHARACTER = '[\\p{L}\\p{M}\\p{N}_]';

/** After a space or a mark, or after the escape of one, as in `%3AACoA…`. */
export const TOKEN_START = `(?:(?<!${WORD_CHARACTER}|-)|(?<=${escaped('(?:2[^d5]|3[a-f]|0[\\da-f])')}))`;

const SLASH = `(?:/|${escaped('2f')})`;
const SLUG_CHARACTER = `[\\p{L}\\p{M}\\p{N}\\p{Extended_Pictographic}-]|${escaped('(?:[4689a-f][1-9a-f]|[89a-f]0|[57][\\da]|3\\d|2d)')}`;
const ON_LINKEDIN = `${TOKEN_START}linkedin\\.com(?::\\d+)?(?:${SLASH}[a-z-]+){0,2}${SLASH}`;
const WITHOUT_HOST = `(?<![\\p{L}\\p{N}/.-])/`;
const SLUG_IN_URL = new RegExp(
  `((?:${ON_LINKEDIN}|${WITHOUT_HOST})in${SLASH})((?:${SLUG_CHARACTER}|_)+)|(${ON_LINKEDIN}posts${SLASH})((?:${SLUG_CHARACTER})+)`,
  'giu',
);
const OPAQUE_ID = new RegExp(`${TOKEN_START}AC[ow]A[\\w-]{35}(?![\\w-])`, 'giu');

/** Postgres folds the case of other letters only in some locales, so each is searched for in all its forms. */
export function searchFor(text: string): string {
  const forms = (letter: string): string[] =>
    [letter.toLowerCase(), letter.toUpperCase()]
      .flatMap((cased) => [cased, cased.normalize('NFD')])
      .flatMap((form) => [escapePattern(form), encodeURIComponent(form).replaceAll('%', '%(?:25)*')]);
  return escapePattern(text).replace(
    /[^\0-\x7f]/gu,
    (letter) => `(?:${[...new Set(forms(letter))].join('|')})`,
  );
}

function replacing(search: string, pattern: string): Mention {
  const expression = new RegExp(pattern, 'giu');
  return { search, redact: (text) => text.replace(expression, ERASED_MARK) };
}

function slugOf(written: string): string {
  return normalizeSlug(percentDecode(written.replace(/%(?:25)+/g, '%')) ?? written);
}

function profileUrlMention(publicId: string): Mention {
  return {
    search: `(?:in|posts)${SLASH}(?:${searchFor(publicId)}|[a-z0-9-]*%[2-7][^f])`,
    redact: (text) =>
      text.replace(SLUG_IN_URL, (whole, profilePath, profileSlug, postPath, postSlug) =>
        slugOf(profileSlug ?? postSlug) === publicId ? `${profilePath ?? postPath}${ERASED_MARK}` : whole,
      ),
  };
}

/** Outside a URL, `pricing`, `idris` and `web3` are words. `idris-okonkwo` and `idris-4a2b19` are not. */
function isDistinctive(publicId: string, names: readonly string[]): boolean {
  if (names.some((name) => nameKey(publicId).includes(nameKey(name)))) return true;
  const isInvented = /\d{5}/.test(publicId) || !wordsIn(publicId).every(isOrdinaryWord);
  return publicId.length >= 8 && /\d/.test(publicId) && /\p{L}/u.test(publicId) && isInvented;
}

/** The same letters in an email, a domain or a path of another site are not the public id. */
function barePublicIdMention(publicId: string): Mention {
  const search = searchFor(publicId);
  return replacing(search, `${TOKEN_START}(?<![/@]|\\w\\.)${search}(?!${WORD_CHARACTER}|[@-]|\\.\\w)`);
}

function emailMention(email: string): Mention {
  const search = email
    .split('@')
    .map(searchFor)
    .join(`(?:@|${escaped('40')})`);
  return replacing(search, `${TOKEN_START}(?<!\\w[.+'])${search}(?!${WORD_CHARACTER}|[.-]\\w)`);
}

/** A member id or a Sales Navigator id also gives away the other one, and the number in `urn:li:member:…`. */
function opaqueIdMentions(id: string): Mention[] {
  const number = memberNumberOf(id);
  const isTheirs = (found: string): boolean =>
    found.toLowerCase() === id.toLowerCase() ||
    ([found, id].some((one) => one.startsWith('ACwA')) && memberNumberOf(found) === number);
  const urn = `member(?::|${escaped('3a')})`;
  return [
    {
      search: `AC[ow]A${escapePattern(id.slice(4, 10))}`,
      redact: (text) => text.replace(OPAQUE_ID, (found) => (isTheirs(found) ? ERASED_MARK : found)),
    },
    replacing(`${urn}${number}`, `(?<=li(?::|${escaped('3a')})${urn})${number}(?!\\d)`),
  ];
}

/** All that can mean only this person. */
export interface Identifiers extends PersonRef {
  personIds?: readonly string[];
  emails?: readonly string[];
}

/** `names` are those of the person that can mean nobody else. */
export function idMentionsOf(person: Identifiers, names: readonly string[]): Mention[] {
  const { personIds = [], publicId, memberId, salesNavId, emails = [] } = person;
  return [
    ...emails.map(emailMention),
    ...[memberId, salesNavId].flatMap((id) => (id ? opaqueIdMentions(id) : [])),
    ...personIds.map((id) => replacing(id, id)),
    ...(publicId ? [profileUrlMention(publicId)] : []),
    ...(publicId && isDistinctive(publicId, names) ? [barePublicIdMention(publicId)] : []),
  ];
}
