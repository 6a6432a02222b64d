import { decodeHTMLStrict } from 'entities';
import { withMisreadMarked } from './misread.js';

/** No name, company, title or headline is longer, and the rules' patterns stay quick. */
const LONGEST_VALUE = 500;

/** Bold, circled, wide and joined letters. Other scripts are spared NFKC, which would respell Thai. */
const DECORATIVE = /[\u{1d400}-\u{1d7ff}\u24b6-\u24e9ℂℊ-ℓℕℙ-ℝℤℬℭℯ-ℱℳℴ０-９Ａ-Ｚａ-ｚ（）｜，＠ﬀ-ﬆ㈱㈲㈜]/gu;
const INVISIBLE = /[\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]|\p{Variation_Selector}/gu;

/** Emoji, and the stars, arrows and bars that stand for them. */
const PICTURES =
  /(?:[\p{Me}\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}\u2190-\u21ff\u2500-\u27bf\u2b00-\u2bff\u{e0020}-\u{e007f}]\u200d?)+/gu;

/** A value without markup or decoration, on one line, with a bar for each line break and picture. */
export function tidied(given: string | null | undefined): string {
  return withMisreadMarked(decodeHTMLStrict((given ?? '').slice(0, LONGEST_VALUE)))
    .toWellFormed()
    .replace(INVISIBLE, '')
    .replace(/<\/?(?:b|i|em|strong|span|p|br|div)\s*\/?>/gi, ' ')
    .replace(DECORATIVE, (letter) => letter.normalize('NFKC'))
    .replace(/[™®©℠]|\((?:tm|r)\)/gi, '')
    .replace(PICTURES, ' | ')
    .replace(/[\r\n•¦‖∙⋅]+/g, ' | ')
    .replace(/\s+/g, ' ')
    .normalize('NFC')
    .trim();
}

/** A letter was lost in decoding, or a program wrote the value. */
export function isDamaged(text: string): boolean {
  return /[\ufffd\p{Cc}]|\p{L}\?+\p{Ll}|^\?+\p{L}|√[^\s\d]|&#?\w+;|\\u[\da-f]{4}|%[C-E][\dA-F]%/u.test(text);
}

/** Cleans until nothing changes, since taking one thing off may bare another. */
export function settled(
  given: string | null | undefined,
  clean: (text: string) => string | undefined,
): string | undefined {
  let text = given ?? undefined;
  for (let round = 0; text && round < 10; round++) {
    const next = clean(tidied(text)) || undefined;
    if (next === text) return text;
    text = next;
  }
  return undefined;
}
