const TITLE =
  /^(dr|dra|prof|mr|mrs|ms|mx|miss|sir|dame|ing|dipl|mag|eng|engr|er|adv|rev|capt|col|herr|frau|mme|ir|drs)(\.-?\p{L}*)*$/iu;
const CREDENTIAL = /^(ph\.?d|m\.?b\.?a|m\.?sc|b\.?sc|cpa|cfa|pmp|cissp|esq|jr|sr|ii|iii|iv|m\.d)\.?$/i;
const INITIALS = /^(\p{Lu}\.){1,3}$|^[\p{Lu}\p{Ll}]$/u;
const NOT_A_NAME = /^(linkedin|member|hiring|unknown|none|null|n\/a|the)$/i;

function capitalized(word: string): string {
  const isOneCase = word === word.toLowerCase() || (word === word.toUpperCase() && word.length > 2);
  return isOneCase ? word.toLowerCase().replace(/(^|['’-])\p{L}/gu, (start) => start.toUpperCase()) : word;
}

/** A first name fit for a greeting, or nothing if what is left is no name. */
export function cleanFirstName(given: string | null | undefined): string | undefined {
  // A letter was lost in decoding, or a program wrote the field.
  if (/\ufffd|[^\P{Cc}\s]/u.test(given ?? '')) return undefined;
  const [name = ''] = (given ?? '')
    .slice(0, 200)
    .replace(/[™®©ℹ]|\p{Variation_Selector}|\u20e3|n\/a/giu, ' ')
    .normalize('NFKC')
    .replace(/[([{"“].*?[)\]}"”]/g, ' ')
    .split(/[,|•/]| [-–—] /);
  const words = name
    .replace(/[^\p{L}\p{M}'’.·\u200c-]+/gu, ' ')
    .replace(/\b(dr|prof|mrs?|ms)\.(?=\p{L})/giu, ' ')
    .split(' ')
    .filter(
      (word) =>
        /\p{L}/u.test(word) &&
        ![TITLE, CREDENTIAL, INITIALS, NOT_A_NAME].some((pattern) => pattern.test(word)),
    )
    .map((word) => capitalized(word.replace(/^[^\p{L}]+|[^\p{L}\p{M}]+$/gu, '')));
  return words.slice(0, 2).join(' ') || undefined;
}
