import { isHan, isReadAs, latin } from './han.js';
import { isInitial, isParticle } from './name-parts.js';
import { cleanNames, type Names } from './names.js';
import { areFormsOfOneName } from './nicknames.js';
import { isFiller } from './non-values.js';
import {
  areAnagrams,
  areInterchangeable,
  differByAtMost,
  differOnlyInAccents,
  lookAlike,
  rewritten,
  spellOneSound,
} from './spelling.js';
import { tidied } from './tidy.js';

const isLatin = (word: string): boolean => /\p{sc=Latin}/u.test(word);

/** The consonants that survive a change of script, since some scripts write no vowels. */
const CONSONANTS = [
  [/d?zh|dj|t?s?ch|sh|t[sz]|c(?=[eiy])|[zj]/g, 's'],
  [/x/g, 'ks'],
  [/[cqg]/g, 'k'],
  [/[bpfv]/g, 'p'],
  [/d/g, 't'],
  [/l/g, 'r'],
  [/m/g, 'n'],
  [/[aeiouywh]/g, ''],
  [/(.)\1+/g, '$1'],
] as const;

/** Whether two names in different scripts have at least this many consonants, and the same but for any slip. */
function soundAlike(first: string, second: string, least: number, allowsSlip = false): boolean {
  if (isLatin(first) === isLatin(second) || isHan(first + second)) return false;
  const [one, other] = [rewritten(first, CONSONANTS), rewritten(second, CONSONANTS)];
  return (
    Math.max(one.length, other.length) >= least &&
    (one === other || (allowsSlip && differByAtMost(1, one, other)))
  );
}

function isSameName(first: string, second: string): boolean {
  // A syllable or two sound like too many names, so only a known reading counts.
  if (isHan(first) !== isHan(second)) return isHan(first) ? isReadAs(first, second) : isReadAs(second, first);
  return (
    differOnlyInAccents(first, second) ||
    spellOneSound(first, second) ||
    areFormsOfOneName(latin(first), latin(second)) ||
    soundAlike(first, second, 2)
  );
}

/** Too little to go on alone: an initial, a name cut short, a pet form, a slip of the finger. */
function mayBeSameName(first: string, second: string): boolean {
  if (isHan(first) !== isHan(second) && !isInitial(first) && !isInitial(second)) return false;
  const [short = '', long = ''] = [first, second].map(latin).sort((one, other) => one.length - other.length);
  const stem = short
    .replace(/(?<=...)(ie|y|i|o|ek|ka|ito|ita|inho|inha|chen|tje)$/, '')
    .replace(/(.)\1$/, '$1');
  return (
    soundAlike(first, second, 0) ||
    soundAlike(first, second, 2, true) ||
    long.startsWith(stem) ||
    (short.length > 2 && long.endsWith(short)) ||
    (short.length > 4 && (differByAtMost(1, short, long) || areAnagrams(short, long)))
  );
}

interface Forms {
  given: string[];
  family: string[];
}

/** Each word of a name, those in brackets too, with the words joined and as initials. */
function formsOf(names: Names): Forms {
  const cleaned = cleanNames(names);
  const of = (clean: string | null | undefined, cell: string | null | undefined): string[] => {
    const text = isFiller(cell ?? '') ? '' : tidied(cell);
    const asides = [...text.matchAll(/[("“](\p{L}+)[)"”]/gu)].map(([, aside = '']) => aside);
    const words = (clean?.split(/[ .·・-]+/) ?? text.split(' ').filter(isInitial)).filter(Boolean);
    const named = words.length > 1 ? words.filter((word) => !isParticle(word)) : words;
    const joined = words.length > 1 ? [words.join(''), words.map((word) => word[0]).join('')] : [];
    return [...named, ...joined, ...(words.length > 0 ? asides : [])].filter(latin);
  };
  return { given: of(cleaned.firstName, names.firstName), family: of(cleaned.lastName, names.lastName) };
}

function some(
  first: readonly string[],
  second: readonly string[],
  test: (one: string, other: string) => boolean,
): boolean {
  return first.some((one) => second.some((other) => test(one, other)));
}

/** A whole name in Chinese characters has no space, and begins with the family name. */
function hanFamilyNames({ given: [whole = ''], family }: Forms): string[] {
  const starts = [1, 2, 3].filter((end) => end < whole.length).map((end) => whole.slice(0, end));
  return (family.length > 0 ? family : starts).filter(isHan);
}

const isSameWord = (one: string, other: string): boolean => !isInitial(one) && isSameName(one, other);

/** `swapped`: the same person, with the first and last names in each other's place. */
type Comparison = 'same' | 'swapped' | 'different';

function comparePeople(row: Forms, real: Forms): Comparison {
  const [rowWords, realWords] = [
    [...row.given, ...row.family],
    [...real.given, ...real.family],
  ];
  if (rowWords.length === 0 || realWords.length === 0) return 'same';
  if (some(row.given, real.given, isSameWord)) return 'same';
  const isAlike = (one: string, other: string): boolean =>
    isSameName(one, other) || mayBeSameName(one, other);
  const fits = (first: string[], second: string[]): boolean =>
    first.length === 0 || second.length === 0 || some(first, second, isAlike);
  if (some(row.given, real.family, isSameWord) && fits(row.family, real.given)) return 'swapped';
  // "JP" for John Paul, of whom the profile may show only John.
  const initials = (words: string[]): string[] =>
    words.flatMap((word) => (/^\p{Lu}{2,3}$/u.test(word) ? [word, word.charAt(0)] : word));
  if (fits(initials(row.given), initials(real.given)) && fits(row.family, real.family)) return 'same';
  // Many who write their name in Chinese characters go by another given name abroad.
  if (rowWords.some(isHan) !== realWords.some(isHan)) {
    const [han, other] = rowWords.some(isHan) ? [row, real] : [real, row];
    if (some(hanFamilyNames(han), other.family, isReadAs)) return 'same';
  }
  // A whole name without a space, in either order.
  const wholes = ({ given, family }: Forms): string[] => [
    `${given[0] ?? ''}${family[0] ?? ''}`,
    `${family[0] ?? ''}${given[0] ?? ''}`,
  ];
  if (some(wholes(row), wholes(real), isSameName)) return 'same';
  // Given names are translated more often than they are spelt out.
  const isOtherScript = row.given.some(isLatin) !== real.given.some(isLatin);
  const isSameFamily = (one: string, other: string): boolean =>
    latin(one) === latin(other) || soundAlike(one, other, 3);
  return isOtherScript && some(row.family, real.family, isSameFamily) ? 'same' : 'different';
}

const ALPHABETS = [/\p{sc=Latin}/u, /\p{sc=Cyrillic}/u, /\p{sc=Greek}/u];

const shareAlphabet = (one: string, other: string): boolean =>
  ALPHABETS.some((alphabet) => alphabet.test(one) && alphabet.test(other));

const isInitials = (word: string): boolean => isInitial(word) || /^\p{Lu}{2,3}$/u.test(word);
const beginAlike = (one: string, other: string): boolean => latin(one)[0] === latin(other)[0];

/** Whether the profile bears out the first name that a text would take from the row. Across scripts, no spelling is the right one. */
function bearsOut(real: Forms, firstName: string): boolean {
  const words = firstName.split(/[ .·・-]+/).filter((word) => latin(word) && !isInitial(word));
  if (!some(words, real.given, shareAlphabet)) return true;
  // The profile may divide the same words otherwise, or show only an initial.
  const realWords = [...real.given, ...real.family, `${real.given[0]}${real.family[0]}`];
  const isSpelledOut = (initials: string): boolean =>
    real.given.some((own) => !isInitials(own) && beginAlike(own, initials));
  const isBorneOut = (word: string): boolean =>
    realWords.some((own) => latin(own) === latin(word)) ||
    real.given.some((own) => {
      if (!shareAlphabet(word, own)) return isSameName(word, own);
      const isAbbreviated = isInitials(word) || (isInitials(own) && !isSpelledOut(own));
      return (isAbbreviated && beginAlike(word, own)) || areInterchangeable(word, own);
    });
  if (realWords.some((own) => latin(own) === latin(words.join('')))) return true;
  // A middle name may be missing from the profile, but none may be there in another spelling.
  const others = words.filter((word) => !isBorneOut(word));
  const unmatched = real.given.filter(
    (own) => own.length > 2 && !words.some((word) => areInterchangeable(word, own)),
  );
  return others.length < words.length && !some(others, unmatched, lookAlike);
}

/** `different` also for a first name that is only close to the profile's, such as Mario for Maria: it must not be sent. */
export function compareNames(listed: Names, profile: Names): Comparison {
  const real = formsOf(profile);
  const comparison = comparePeople(formsOf(listed), real);
  const { firstName } = cleanNames(listed);
  return comparison === 'same' && firstName && !bearsOut(real, firstName) ? 'different' : comparison;
}

/** Unlike a mistyped first name, this means that the row was written about somebody else. */
export function isOtherPerson(listed: Names, profile: Names): boolean {
  return comparePeople(formsOf(listed), formsOf(profile)) === 'different';
}
