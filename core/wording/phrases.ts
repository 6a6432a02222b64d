import { foldText } from '../text.js';

const LETTER = '[a-z\\d\\u0370-\\u052f]';
/** Anywhere but between two letters of a script that spaces its words. */
const EDGE = `(?:(?<!${LETTER})|(?!${LETTER}))`;

const entriesOf = (list: string): string[] =>
  list
    .trim()
    .split(/\s*,\s+|\s*\n\s*/)
    .filter(Boolean);

/** A list with commas, as a set of folded words. */
export function wordSet(list: string): ReadonlySet<string> {
  return new Set(entriesOf(foldText(list)));
}

/** A list with commas, as part of a pattern for folded text. An entry is a pattern, in which `…` is any letters. */
export function oneOf(list: string): string {
  const entries = entriesOf(
    list.replaceAll('…', '~').replace(/\\[SW]|([^\\]+)/g, (kept, text) => (text ? foldText(text) : kept)),
  );
  return `(?:${entries.join('|').replaceAll('~', '[a-z\\u0370-\\u052f]*')})`;
}

/** Finds any entry of a list as whole words in folded text. */
export function anywhere(list: string, flags = ''): RegExp {
  return new RegExp(`${EDGE}${oneOf(list)}${EDGE}`, flags);
}

export function atStart(list: string): RegExp {
  return new RegExp(`^${oneOf(list)}${EDGE}`);
}

export function exactly(list: string): RegExp {
  return new RegExp(`^${oneOf(list)}$`);
}

/** Folded, with one space for all that is no letter or digit. */
export function plainWords(text: string): string {
  return foldText(text)
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ')
    .trim();
}
