import { asciiSpellingsOf, isPlainWord, partsOfName } from '../../spellings.js';
import { foldText } from '../../text.js';
import { isHan, latin, readingsOf } from '../../wording/han.js';

export interface Named {
  firstName?: string | null;
  lastName?: string | null;
}

const LONGEST_NAME = 100;
const EAST_ASIAN = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}]/u;

/**
 * The other ways to write a name, as one text to search in: in ASCII, and without its hyphens, apostrophes and spaces.
 * It is empty for most names in ASCII, so storing it costs nothing for them.
 */
export function nameSpellingsOf({ firstName, lastName }: Named): string {
  const names = [firstName, lastName].map((name) => name?.slice(0, LONGEST_NAME) ?? '');
  if (names.every(isPlainWord)) return '';
  const parts = names.flatMap(partsOfName);
  const joined = names
    .flatMap((name) => [name, ...name.split(' ')])
    .map((text) => partsOfName(text).join(''));
  // These names are written as one word, with the family name first or last.
  const eastAsian = parts.filter((part) => EAST_ASIAN.test(part));
  joined.push(eastAsian.join(''), eastAsian.toReversed().join(''));

  const spellings = new Set<string>();
  for (const word of new Set([...parts, ...joined])) {
    if (word === '') continue;
    const inAscii = isHan(word) ? [latin(word)] : asciiSpellingsOf(word);
    const readings = isHan(word) && parts.includes(word) ? readingsOf(word) : [];
    for (const spelling of [foldText(word), ...inAscii, ...readings]) spellings.add(spelling);
  }
  for (const word of names.join(' ').match(/[a-z]+/gi) ?? []) spellings.delete(word.toLowerCase());
  return [...spellings].join(' ');
}
