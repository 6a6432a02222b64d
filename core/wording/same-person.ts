import { isHan, isReadAs, latin } from './han.js';
import { isInitial, isParticle } from './name-parts.js';
import { cleanNames, type Names } from './names.js';
import { areFormsOfOneName } from './nicknames.js';
import { isFiller } from './non-values.js';
import { tidied } from './tidy.js';

const isLatin = (word: string): boolean => /\p{sc=Latin}/u.test(word);

function rewritten(word: string, rules: readonly (readonly [RegExp, string])[]): string {
  return rules.reduce((text, [from, to]) => text.replace(from, to), latin(word));
}

/** Ways to spell one sound: Jörg and Joerg, Stephen and Stefen, Yevgenia and Evgeniya. */
const SPELLINGS = [
  [/([aou])e/g, '$1'],
  [/ph/g, 'f'],
  [/ck|ch|kh|c|q/g, 'k'],
  [/x/g, 'ks'],
  [/w/g, 'v'],
  [/z/g, 's'],
  [/^[yj]e/, 'e'],
  [/ee|[yj]/g, 'i'],
  [/oo|ou/g, 'u'],
  [/(?<=.)h/g, ''],
  [/(.)\1+/g, '$1'],
  [/(?<=...)e$/, ''],
] as const;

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

function differByOneLetter(first: string, second: string): boolean {
  const [short = '', long = ''] = [first, second].sort((one, other) => one.length - other.length);
  const at = [...long].findIndex((letter, index) => letter !== short[index]);
  return at < 0 || long.slice(at + 1) === short.slice(at + 1) || long.slice(at + 1) === short.slice(at);
}

/** Whether two names in different scripts have at least this many consonants, and the same but for any slip. */
function soundAlike(first: string, second: string, least: number, allowsSlip = false): boolean {
  if (isLatin(first) === isLatin(second) || isHan(first + second)) return false;
  const [one, other] = [rewritten(first, CONSONANTS), rewritten(second, CONSONANTS)];
  return (
    Math.max(one.length, other.length) >= least &&
    (one === other || (allowsSlip && differByOneLetter(one, other)))
  );
}

function isSameName(first: string, second: string): boolean {
  // A syllable or two sound like too many names, so only a known reading counts.
  if (isHan(first) !== isHan(second)) return isHan(first) ? isReadAs(first, second) : isReadAs(second, first);
  return (
    rewritten(first, SPELLINGS) === rewritten(second, SPELLINGS) ||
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
    (short.length > 4 &&
      (differByOneLetter(short, long) || [...short].sort().join() === [...long].sort().join()))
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
export function compareNames(listed: Names, profile: Names): 'same' | 'swapped' | 'different' {
  const [row, real] = [formsOf(listed), formsOf(profile)];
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
