import { foldText } from '../text.js';
import { PARTICLES } from './vocabulary/name-words.js';

export const isAllCapitals = (text: string): boolean => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
const isAllSmall = (text: string): boolean => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text);

/** "JP" and "AJ" are initials, but "JO" and "LI" are names. */
function isInitials(word: string): boolean {
  if (word.includes('.')) return /^(\p{L}\.-?)+\p{L}?$/u.test(word);
  return /^([B-DF-HJ-NP-TV-XZ]{2,3}|[AEO][BCJKP])$/.test(word) && word !== 'NG';
}

function capitalized(word: string, isTurkish = /[İĞŞığş]/.test(word)): string {
  // Georgian has capitals, but names never begin with one.
  if (/\p{sc=Georgian}/u.test(word)) return word.toLowerCase();
  const locale = isTurkish ? 'tr' : 'en';
  return word
    .toLocaleLowerCase(locale)
    .replace(/(?<=^\P{L}*|[-.]|(?<!\p{L})[odl]['’])\p{L}/gu, (first) => first.toLocaleUpperCase(locale))
    .replace(/(?<=(?<!\p{L})Mc)\p{Ll}(?=\p{L})/gu, (letter) => letter.toUpperCase());
}

/** Gives capitals to a name that was typed in one case. Mixed case is its owner's choice. */
export function inNameCase(words: readonly string[]): string[] {
  const whole = words.join(' ');
  const isOneCase = isAllCapitals(whole) || isAllSmall(whole);
  return words.map((word, index) => {
    if (isInitials(word)) return word.toUpperCase();
    const isParticle = index < words.length - 1 && PARTICLES.has(foldText(word));
    if (isOneCase && isParticle) return word.toLowerCase();
    const isShouted = isAllCapitals(word) || /^\p{Ll}\p{Lu}{3,}$|^Mc\p{Lu}{3,}$/u.test(word);
    return isOneCase || isShouted ? capitalized(word, /[İĞŞığş]/.test(whole)) : word;
  });
}

const SMALL_WORDS = /^(of|and|the|for|at|in|to|de|du|des|la|del|di|da|do|und|für|et|en|van|von)$/i;
const SHORT_WORDS =
  /^(new|old|art|law|tax|web|air|sea|sun|oil|gas|car|bay|big|red|one|co|sr|jr|st|day|spa|key|son)\.?$/i;
const LONG_ACRONYMS = /^(emea|apac|dach|latam|ciso|chro|hris|saas|fmcg|hvac|nasa|asean|unesco|unicef)\W*$/i;

/** For a company or title in capitals. Short words, and those that cannot be spoken, are abbreviations. */
export function inTitleCase(text: string): string {
  if (!isAllCapitals(text) || !/\p{Lu}{5}/u.test(text)) return text;
  return text.replace(/[\p{L}\p{M}\d'’&.]+/gu, (word, at: number) => {
    if (SMALL_WORDS.test(word)) return at === 0 ? capitalized(word) : word.toLowerCase();
    const isWord =
      /^[\p{L}\p{M}'’]{4,}\.?$/u.test(word) &&
      /[aeiouy\u0370-\u052f]/.test(foldText(word)) &&
      !LONG_ACRONYMS.test(word);
    return isWord || SHORT_WORDS.test(word) ? capitalized(word, /[İĞŞ]/.test(text)) : word;
  });
}
