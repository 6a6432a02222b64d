import { foldText, nameKey } from '../text.js';
import { inNameCase, isAllCapitals } from './name-case.js';
import { isInitial, isParticle, type Part, partsOf } from './name-parts.js';
import { isGivenName } from './nicknames.js';
import { settled, tidied } from './tidy.js';
import {
  CREDENTIALS,
  DOUBLED_NAMES,
  LEADING_FAMILY_NAMES,
  SECOND_GIVEN_NAMES,
} from './vocabulary/name-words.js';

export interface Names {
  firstName?: string | null;
  lastName?: string | null;
}

interface Words {
  given: string[];
  family: string[];
}

const MOST_WORDS = 5;
const EAST_ASIAN = /[\p{sc=Han}\p{sc=Hangul}\p{scx=Hiragana}]/u;
const isSyllable = (word: string): boolean => /^([csz]h|[b-z])?[aeiouy]{1,3}(ng?|k)?$/i.test(word);
const isLatin = (word: string): boolean => /\p{sc=Latin}/u.test(word);

/** Of a name that is given in two scripts, or twice, the first. */
function once(words: readonly string[]): string[] {
  const apart = words.flatMap((word) => word.split(/(?<=[a-z])(?=\p{sc=Han})|(?<=\p{sc=Han})(?=[A-Z])/u));
  const inOne = apart.filter((word) => isLatin(word) === isLatin(apart[0] ?? ''));
  const half = inOne.slice(0, inOne.length / 2);
  const key = nameKey(half.join(''));
  return key.repeat(2) === nameKey(inOne.join('')) && !DOUBLED_NAMES.has(key) ? half : inOne;
}

/** "Mary Ann", "Maria da Graça" and "Xiao Ming" are no whole names. */
function isOneGivenName([first = '', ...rest]: readonly string[]): boolean {
  const last = rest.at(-1);
  if (last === undefined) return true;
  if (!rest.slice(0, -1).every(isParticle) || LEADING_FAMILY_NAMES.has(nameKey(first))) return false;
  return (
    SECOND_GIVEN_NAMES.has(nameKey(last)) ||
    /^(abd[eu]l|abd|عبد)$/i.test(first) ||
    (!isGivenName(first) && [first, last].every(isSyllable))
  );
}

/** How many words of a name in the Western order are given names, with their initials. */
function givenLength(words: readonly string[]): number {
  let length = words.findIndex((word) => !isInitial(word)) + 1 || 1;
  if (
    length === 1 &&
    (isOneGivenName(words.slice(0, 2)) || isGivenName(words[1] ?? '')) &&
    !isParticle(words[1] ?? '')
  )
    length++;
  while (isInitial(words[length] ?? '')) length++;
  return Math.min(length, words.length - 1);
}

/** Tells the given name from the family name by commas, capitals and custom. */
function divide([first, second]: readonly Part[]): Words {
  if (!first) return { given: [], family: [] };
  if (second && first.words.length > 0) return { given: second.words, family: first.words };
  const words = once((second ?? first).words);
  const [head = ''] = words;
  if (words.length === 1)
    return first.hadHonorific ? { given: [], family: words } : { given: words, family: [] };
  if (/^\p{Ll}/u.test(head) && isParticle(head) && /\p{Lu}/u.test(words.join('')))
    return { given: [], family: words };
  const shouted = words.findIndex((word) => !isAllCapitals(word));
  if (shouted > 0 && /\p{L}{3}/u.test(words.slice(0, shouted).join('')) && /[aeiou]/.test(foldText(head)))
    return { given: words.slice(shouted), family: words.slice(0, shouted) };
  if (
    EAST_ASIAN.test(head) ||
    (LEADING_FAMILY_NAMES.has(nameKey(head)) && !LEADING_FAMILY_NAMES.has(nameKey(words.at(-1) ?? '')))
  )
    return {
      given: words
        .slice(1)
        .filter((word, at) => at > 0 || words.length < 3 || !/^(van|thi)$/.test(nameKey(word))),
      family: [head],
    };
  const length = givenLength(words);
  return { given: words.slice(0, length), family: words.slice(length) };
}

/** Without the other name, if that stands at either end. */
function without(words: readonly string[], other: readonly string[]): string[] {
  const keys = new Set([...other, ...other.flatMap((word) => word.split('-'))].map(nameKey));
  const isOwn = (word: string): boolean => !keys.has(nameKey(word));
  const rest = words.slice(words.findIndex(isOwn), words.findLastIndex(isOwn) + 1);
  return rest.length > 0 ? rest : [...words];
}

function spelt(words: readonly string[]): string | undefined {
  return words.length <= MOST_WORDS ? inNameCase(words).join(' ') : undefined;
}

function givenWords(cell: string, family: readonly string[]): string[] {
  const parts = partsOf(cell, 'given').filter(({ words }) => words.length > 0);
  const [first, second] = parts;
  if (!first) return [];
  if (family.length === 0) {
    // With no family name beside it, this is more likely a program's word.
    if (cell === 'True') return [];
    const words = once(first.words);
    if (isInitial(words[0] ?? '') && words.length === 2 && isGivenName(words[1] ?? '')) return words;
    return !second && isOneGivenName(words) ? words : divide(parts).given;
  }
  const isFamily = nameKey(first.words.join('')) === nameKey(family.join(''));
  // "Dr. Varnwick" has no first name.
  if (isFamily && (second || first.hadHonorific)) return second?.words ?? [];
  return without(once(first.words), family);
}

function cleanGiven(cell: string | null | undefined, family: readonly string[]): string | undefined {
  return settled(cell, (text) => {
    const words = givenWords(text, family);
    if (words.length > 1 && words.every(isInitial)) return words.join(' ').toUpperCase();
    const kept = words.filter((word, at) => !isInitial(word) && (at === 0 || !/^(\p{L}\.)+$/u.test(word)));
    while (kept.length > 1 && /^(van|von|der|de|da|del|di|dos|bin|binti)$/.test(kept.at(-1) ?? ''))
      kept.pop();
    const isCredential =
      kept.length === 1 && /^\S{3,}$/.test(text) && /.\p{Lu}/u.test(text) && CREDENTIALS.has(nameKey(text));
    return isCredential ? undefined : spelt(kept);
  });
}

function cleanFamily(cell: string | null | undefined, given: readonly string[]): string | undefined {
  return settled(cell, (text) => {
    const words = partsOf(text, 'family')[0]?.words ?? [];
    const isCredential =
      words.length === 1 &&
      /.\p{Lu}|^[JS]r/u.test(text) &&
      nameKey(text).length > 2 &&
      CREDENTIALS.has(nameKey(text));
    if (isCredential || words.length === 0 || (words.every(isInitial) && text !== 'O')) return undefined;
    // Spanish family names are often doubled by right, as in "García García".
    const inOneScript = words.filter((word) => isLatin(word) === isLatin(words[0] ?? ''));
    const isSpanish = /^\S+(ez|ía|o|es|as) \S+$/i.test(inOneScript.join(' '));
    const kept = without(isSpanish ? inOneScript : once(inOneScript), given);
    return spelt(kept.slice(kept.findIndex((word) => !/^\p{L}\.$/u.test(word))));
  });
}

function fromWhole(cell: string | null | undefined): Names {
  const { given, family } = divide(partsOf(tidied(cell), 'whole'));
  return {
    firstName: cleanGiven(given.join(' '), family.length > 0 ? family : ['']),
    lastName: cleanFamily(family.join(' '), []),
  };
}

function cleanedOnce({ firstName, lastName }: Names): Names {
  const [first] = partsOf(tidied(firstName), 'given');
  const [given, family] = [first?.words ?? [], partsOf(tidied(lastName), 'family')[0]?.words ?? []];
  // A display name was cut at its first space, as in "Dr." and "Ilka Varnwick".
  const isCutEarly =
    first?.words.length === 0 &&
    Boolean(firstName?.trim()) &&
    family.length > 1 &&
    !isParticle(family[0] ?? '');
  const isSameTwice = given.length > 1 && nameKey(given.join('')) === nameKey(family.join(''));
  if (isCutEarly || isSameTwice) return fromWhole(lastName);
  if (nameKey(`${firstName}${lastName}`) === 'linkedinmember') return {};
  const names = {
    firstName: cleanGiven(firstName, family),
    lastName: cleanFamily(lastName, given.length < family.length ? given : []),
  };
  const isWholeInFirst =
    family.length === 0 && names.firstName && nameKey(names.firstName) !== nameKey(once(given).join(''));
  return isWholeInFirst ? { ...names, lastName: fromWhole(firstName).lastName } : names;
}

/** The names as a letter would have them. One that is no name, or only an initial, is left out. */
export function cleanNames(given: Names): Names {
  let names = given;
  // Each name is cleaned with an eye on the other, so a change in one may change the other.
  for (let round = 0; round < 5; round++) {
    const next = cleanedOnce(names);
    if (next.firstName === names.firstName && next.lastName === names.lastName) return next;
    names = next;
  }
  return {};
}

/** Cuts a cell with a whole name in two, and leaves every word as it came. */
export function splitWholeName(cell: string): { firstName: string | null; lastName: string | null } {
  const { given, family } = divide(partsOf(tidied(cell), 'whole'));
  if (family.length === 0) return { firstName: cell, lastName: null };
  if (given.length === 0) return { firstName: null, lastName: cell };
  const words = cell.split(/\s+|(?<=,)(?=\S)/);
  const placeOf = ([word = '']: string[]): number =>
    words.findIndex((one) => nameKey(tidied(one)).endsWith(nameKey(word)));
  const [givenAt, familyAt] = [placeOf(given), placeOf(family)];
  if (Math.min(givenAt, familyAt) < 0 || givenAt === familyAt)
    return { firstName: given.join(' '), lastName: family.join(' ') };
  const cut = Math.max(givenAt, familyAt);
  const comma = words.slice(0, cut).findLastIndex((word) => word.endsWith(','));
  const at = givenAt > familyAt && comma >= 0 ? comma + 1 : cut;
  const [before, after] = [words.slice(0, at).join(' ').replace(/,$/, ''), words.slice(at).join(' ')];
  return givenAt < familyAt ? { firstName: before, lastName: after } : { firstName: after, lastName: before };
}
