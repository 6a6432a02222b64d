// UTF-8 that a program read in a local encoding, as in "BjÃ¶rn", shows each letter as a first byte and one to
// three following ones. Such text is only recognised. What it once said would be a guess.

/** What Windows-1252 shows for a following byte, and what can also follow an accented letter in sound text. */
const ORDINARY = '\\xa0«»‘’“”…–—®™·ŠŽšžœ';
/** What it shows for the other following bytes. */
const ODD = '\\x80-\\x9f¡-ª¬\\xad¯-¶¸-º¼-¿€‚ƒ„†‡ˆ‰‹Œ•˜›Ÿ';
const FOLLOWING = `[${ORDINARY}${ODD}]`;

const SIGNS = [
  '\\ufffd',
  `[ÂÃ]${FOLLOWING}`,
  `[ÄÅÈÎ-Ñ][${ODD}]`,
  `(?<=\\p{Ll})[ÄÅÈ]${FOLLOWING}`,
  `[ÄÅ][\\xa0š»™…](?=\\p{Ll})`,
  `(?:[Î-ÑÕ-Û]${FOLLOWING}){2}`,
  `[à-ð](?:[${ODD}]${FOLLOWING}|${FOLLOWING}[${ODD}])`,
  `á»${FOLLOWING}(?=\\p{L})`,
  // A space has often taken the place of the second half of "à".
  '(?<=\\p{Ll})Ã(?!\\p{L})|â€',
  // The same mistake in Windows-1250, Windows-1251 and Mac Roman.
  '[ĂĹ][‚„›¤¶©§¨¡ˇĽľł™]',
  '(?:[РС][°±µ¶·»ЂЃЅЊЌЏѓѕјљњќџ‚†‡€‰‹]){2}',
  '√[©®°≠≥∫∂º§±£ß•∏üâ]|‚Ä[ôúùìî]',
];
const ANY_SIGN = new RegExp(SIGNS.join('|'), 'gu');

export const isMisread = (text: string): boolean => text.search(ANY_SIGN) >= 0;

/** Puts U+FFFD for each misread letter, so that no later cleaning can make it look sound. */
export const withMisreadMarked = (text: string): string => text.replace(ANY_SIGN, '\ufffd');
