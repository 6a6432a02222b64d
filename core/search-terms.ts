import { asciiSpellingsOf, partsOfName } from './spellings.js';
import { foldText } from './text.js';

const LONGEST_SEARCH = 200;
/** A shorter spelling counts only as a whole word, so that Ян does not find Brian. */
const SHORTEST_PART_OF_A_WORD = 5;
/** Letters, with hyphens, apostrophes or full stops between them. "C++" and ".NET" have no other spellings. */
const LIKE_A_NAME = /^["“«]?(\p{L}(?:[\p{L}\p{M}\p{Cf}]|[\p{Pd}'’‘`.](?=\p{L}))*)[.,;"”»]*$/u;

/** One word of a search. A folded text has the term if it has any one of these. */
export interface SearchTerm {
  /** Texts that may occur anywhere. The first is the word as it was typed. */
  anywhere: string[];
  wholeWords: string[];
}

function termOf(word: string): SearchTerm {
  const name = LIKE_A_NAME.exec(word)?.[1];
  const typed = foldText(name ?? word);
  // Many Chinese characters sound alike, so their ASCII spelling would find other people.
  if (!name || /\p{sc=Han}/u.test(name)) return { anywhere: [typed], wholeWords: [] };
  const parts = partsOfName(name);
  const spellings = new Set([...asciiSpellingsOf(parts.join('')), foldText(parts.join(' '))]);
  const others = [...spellings].filter((spelling) => spelling !== '' && !spelling.includes(typed));
  return {
    anywhere: [typed, ...others.filter(({ length }) => length >= SHORTEST_PART_OF_A_WORD)],
    wholeWords: others.filter(({ length }) => length < SHORTEST_PART_OF_A_WORD),
  };
}

export function searchTermsIn(search: string): SearchTerm[] {
  const words = search
    .slice(0, LONGEST_SEARCH)
    .toWellFormed()
    .replaceAll('´', "'")
    .normalize('NFKC')
    .split(/[\s・·、]+/);
  return words.map(termOf).filter(({ anywhere }) => anywhere[0]?.trim());
}

/** Both cases are spelled out, since a database's locale may know only the capitals of ASCII. */
function inAnyCase(word: string): string {
  return [...word]
    .map((letter) => {
      const capital = letter.toUpperCase();
      if (capital !== letter && capital.length === letter.length) return `[${letter}${capital}]`;
      return letter.replace(/[!-/:-@[-`{-~]/, '\\$&');
    })
    .join('');
}

/** A regular expression for a term, which JavaScript and Postgres read alike. */
export function patternOf({ anywhere, wholeWords }: SearchTerm): string {
  const edge = '[^a-zA-Z0-9]';
  const whole =
    wholeWords.length > 0 ? [`(^|${edge})(${wholeWords.map(inAnyCase).join('|')})($|${edge})`] : [];
  return [...anywhere.map(inAnyCase), ...whole].join('|');
}
