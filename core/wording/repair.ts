/** No name, company, title or headline is longer, and the rules' patterns stay quick. */
const LONGEST_VALUE = 500;

const ENTITIES: Record<string, string> = {
  amp: '&',
  apos: "'",
  quot: '"',
  nbsp: ' ',
  rsquo: '’',
  ndash: '–',
  mdash: '—',
  reg: '®',
  trade: '™',
  szlig: 'ß',
  oslash: 'ø',
  Oslash: 'Ø',
  aelig: 'æ',
};
const MARKS: Record<string, string> = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  caron: '\u030c',
  cedil: '\u0327',
};

function withoutEntities(text: string): string {
  return text.replace(/&(?:amp;)*(#\d{2,6}|#x[\da-f]{2,5}|[a-z]{2,8});/gi, (whole, name: string) => {
    if (name.startsWith('#')) return String.fromCodePoint(Number(name.replace('#', '0')));
    const mark = Object.hasOwn(MARKS, name.slice(1)) && MARKS[name.slice(1)];
    if (mark) return name.charAt(0) + mark;
    return (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || whole;
  });
}

/** What Windows-1252 has for the bytes from 0x80. The dashboard takes this file too, and has no iconv. */
const HIGH_BYTES = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const TRAILING_BYTE = `[\\x80-\\xbf${HIGH_BYTES}]`;
const MISREAD = new RegExp(
  `(?:[Â-ÅÈÌÎ-ÑÕ-Û]${TRAILING_BYTE}|[à-ï]${TRAILING_BYTE}{2}|ð${TRAILING_BYTE}{3})+`,
  'g',
);

/** Undoes UTF-8 that was read as Windows-1252, as in "BjÃ¶rn". */
function reread(text: string): string {
  return text.replace(MISREAD, (run, at: number) => {
    // A real capital before a real mark or capital, as in "PERÚ®" and "TOMÁŠ".
    if (/^[^ÂÃ][®™’”»ŠŽ\xa0]$/.test(run) && !/\p{Ll}/u.test(text.slice(at - 1, at) + text.charAt(at + 2)))
      return run;
    const bytes = Uint8Array.from(run, (one) =>
      one <= '\xff' ? one.charCodeAt(0) : 0x80 + HIGH_BYTES.indexOf(one),
    );
    const decoded = new TextDecoder().decode(bytes);
    return decoded.includes('\ufffd') ? run : decoded;
  });
}

/** Bold, circled, wide and joined letters. Other scripts are spared NFKC, which would respell Thai. */
const DECORATIVE = /[\u{1d400}-\u{1d7ff}\u24b6-\u24e9ℂℊ-ℓℕℙ-ℝℤℬℭℯ-ℱℳℴ０-９Ａ-Ｚａ-ｚ（）｜，＠ﬀ-ﬆ㈱㈲㈜]/gu;
const INVISIBLE = /[\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]|\p{Variation_Selector}/gu;

/** Emoji, and the stars, arrows and bars that stand for them. */
const PICTURES =
  /(?:[\p{Me}\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}\u2190-\u21ff\u2500-\u27bf\u2b00-\u2bff\u{e0020}-\u{e007f}]\u200d?)+/gu;

/** A value as its writer meant it, on one line, with a bar for each line break and picture. */
export function repaired(given: string | null | undefined): string {
  return reread(reread(withoutEntities((given ?? '').slice(0, LONGEST_VALUE))))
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
  return /[\ufffd\p{Cc}]|\p{L}\?+\p{Ll}|^\?+\p{L}|\p{Ll}Ã(?!\p{L})|â€|√[^\s\d]|&#?\w+;|\\u[\da-f]{4}|%[C-E][\dA-F]%/u.test(
    text,
  );
}

/** Cleans until nothing changes, since taking one thing off may bare another. */
export function settled(
  given: string | null | undefined,
  clean: (text: string) => string | undefined,
): string | undefined {
  let text = given ?? undefined;
  for (let round = 0; text && round < 10; round++) {
    const next = clean(repaired(text)) || undefined;
    if (next === text) return text;
    text = next;
  }
  return undefined;
}
