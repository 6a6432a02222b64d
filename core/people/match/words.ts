import { foldText } from '../../text.js';

// Scripts that are written without spaces, or that join words into one, have no word edges to look for.
const SPACELESS =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
/** After one of these a space parts two words for certain: "the rapist" is no "therapist". */
const SMALL_WORD = /(?:^| )(?:the|an?|at|as|to|not?|of|for|is|i|we|and|me|my) $/;
/** A co-founder is a founder however it is spelled, but a cooperation is no operation. */
const SHARED_ROLE =
  /^(founder|fondat|fundador|grunder|owner|ceo|chair|author|host|lead|head|direct|creator|organi[sz]er|president|investor)/;

function isWordCharacter(character: string): boolean {
  return /[\p{L}\p{N}\p{M}]/u.test(character) && !SPACELESS.test(character);
}

/** Folded, with a hyphen for each hyphen within a word and a space for any other gap. */
function comparable(text: string): string {
  return foldText(text.replace(/[\xad\u200b]/g, ''))
    .replace(/[\s‐-―・-]+/g, (gap) => (/^[‐‑-]$/.test(gap) ? '-' : ' '))
    .replace(/^[ -]|[ -]$/g, '');
}

const isGap = (character: string): boolean => character === ' ' || character === '-';

/** Where the keyword ends if it begins here. A gap on one side only is passed over, so "cofounder" is "co founder". */
function endOf(keyword: string, text: string, start: number): number | undefined {
  let at = start;
  for (let index = 0; index < keyword.length; index++) {
    const [wanted, wasGap] = [keyword.charAt(index), isGap(keyword.charAt(index - 1))];
    if (isGap(wanted)) continue;
    if (index > 0 && isGap(text.charAt(at))) {
      if (!wasGap && SMALL_WORD.test(text.slice(start, at + 1))) return undefined;
      at++;
    } else if (wasGap && SMALL_WORD.test(keyword.slice(0, index))) return undefined;
    if (text.charAt(at++) !== wanted) return undefined;
  }
  return at;
}

function hasWholeWord(text: string, keyword: string): boolean {
  if (keyword === '') return false;
  const first = keyword.charAt(0);
  for (let at = text.indexOf(first); at >= 0; at = text.indexOf(first, at + 1)) {
    const end = endOf(keyword, text, at);
    if (end === undefined) continue;
    const after = text.slice(end);
    const isShared = SHARED_ROLE.test(keyword) && /(?<!\p{L})co$/u.test(text.slice(0, at));
    const cutsBefore = isWordCharacter(first) && isWordCharacter(text.charAt(at - 1)) && !isShared;
    // "C" is not found in "C++" or "C#", nor "IT" in "it's".
    const cutsAfter =
      isWordCharacter(keyword.slice(-1)) &&
      (isWordCharacter(after.charAt(0)) ||
        /^(\+\+|#(?!\p{L}))/u.test(after) ||
        (keyword === 'it' && after.startsWith("'s")));
    if (!cutsBefore && !cutsAfter) return true;
  }
  return false;
}

/** A text or a keyword, prepared once for many comparisons. */
export interface Words {
  original: string;
  comparable: string;
  /** A keyword can only occur in a text if this is a part of the text's, which is much quicker to test. */
  gapless: string;
}

export function wordsOf(original: string): Words {
  const text = comparable(original);
  return { original, comparable: text, gapless: text.replace(/[ -]/g, '') };
}

/** The keywords that occur as whole words in any of the texts, as their user wrote them. */
export function keywordsIn(texts: readonly Words[], keywords: readonly Words[]): string[] {
  return keywords
    .filter((keyword) =>
      texts.some(
        (text) => text.gapless.includes(keyword.gapless) && hasWholeWord(text.comparable, keyword.comparable),
      ),
    )
    .map(({ original }) => original);
}
