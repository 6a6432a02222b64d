// How two given names in one alphabet are related. A row can have the right person and still the wrong word, such as Micheal for Michael.
import { latin } from './han.js';
import { areFormsOfOneName, isFullName, isNicknameOf } from './nicknames.js';

export function rewritten(word: string, rules: readonly (readonly [RegExp, string])[]): string {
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

export function spellOneSound(first: string, second: string): boolean {
  return rewritten(first, SPELLINGS) === rewritten(second, SPELLINGS);
}

/** How a letter is written out on a keyboard that lacks it. */
const WRITTEN_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ø: 'oe', ü: 'ue', å: 'aa', đ: 'dj' };

export function differOnlyInAccents(first: string, second: string): boolean {
  const writtenOut = (word: string): string =>
    latin([...word.normalize().toLowerCase()].map((letter) => WRITTEN_OUT[letter] ?? letter).join(''));
  return latin(first) === latin(second) || writtenOut(first) === writtenOut(second);
}

/** Whether changing, adding or dropping at most this many letters turns one word into the other. */
export function differByAtMost(letters: number, first: string, second: string): boolean {
  if (Math.abs(first.length - second.length) > letters) return false;
  if (first === '' || second === '') return true;
  if (first[0] === second[0]) return differByAtMost(letters, first.slice(1), second.slice(1));
  return (
    letters > 0 &&
    (differByAtMost(letters - 1, first.slice(1), second.slice(1)) ||
      differByAtMost(letters - 1, first.slice(1), second) ||
      differByAtMost(letters - 1, first, second.slice(1)))
  );
}

export const areAnagrams = (first: string, second: string): boolean =>
  [...first].sort().join('') === [...second].sort().join('');

/** Whether two words are so close that one could be a mistake for the other. */
export function lookAlike(first: string, second: string): boolean {
  const one = latin(first);
  const other = latin(second);
  const isSimilar =
    Math.abs(one.length - other.length) < 2 && differByAtMost(one.length > 8 ? 3 : 2, one, other);
  return isSimilar || spellOneSound(one, other);
}

/** These make another name of a name: Paul and Pauline, Daniel and Danielle, Mark and Markus. */
const ENDING_OF_ANOTHER_NAME = /^(i?[ae]?n{1,2}[aeo]|i[aeo]|l[ae]|ell?[ae]|ett?[ae]|t[ae]|ah|an|[aou]s)$/;
const PET_ENDING = /(?<=...)(ie|y|i|ek|ka|ito|ita|inho|inha|chen|tje)$/;

/** For a pair that no table lists: Wolfi for Wolfram, or Bastien for Sébastien. */
function isCutFrom(short: string, long: string): boolean {
  if (long.length - short.length < 2) return false;
  if (long.startsWith(short)) return !ENDING_OF_ANOTHER_NAME.test(long.slice(short.length));
  if (long.endsWith(short)) return short.length > 2 && (long.length - short.length > 2 || short.length > 4);
  return !isFullName(short) && long.startsWith(short.replace(PET_ENDING, '').replace(/(.)\1$/, '$1'));
}

/** Whether a person who writes their name one way can be addressed the other way: without its accents, or by a short or a full form. */
export function areInterchangeable(first: string, second: string): boolean {
  if (differOnlyInAccents(first, second)) return true;
  const [short = '', long = ''] = [first, second].map(latin).sort((one, other) => one.length - other.length);
  if (!lookAlike(short, long)) return areFormsOfOneName(short, long) || isCutFrom(short, long);
  // Pete is short for Peter, but Sara and Sarah are two spellings, and Mary and Maria are two names.
  if (spellOneSound(short, long)) return false;
  const isPetForm = (pet: string, full: string): boolean => isNicknameOf(pet, full) && !isFullName(pet);
  if (short.length < long.length)
    return isPetForm(short, long) || (isPetForm(long, short) && /(y|ie)$/.test(long));
  // Harry stands for Henry, but Mohammed and Muhammad differ only in their vowels.
  const consonants = (word: string): string => word.replace(/[aeiouy]/g, '');
  const isRespelled = differByAtMost(1, short, long) || areAnagrams(consonants(short), consonants(long));
  return !isRespelled && (isNicknameOf(short, long) || isNicknameOf(long, short));
}
