import { plainWords } from '../../wording/phrases.js';

/** Short words that say nothing about a column. They count only when they stand alone, or "domain" would be "do main". */
const SMALL_WORDS = /^(of|the|de|del|della|du|da|do|des|der|la|li|hs|0|0?1)$/;

/** The words of a column's name in any export's style: `jobTitle`, `job_title`, "Job - Title" or `Job_Title__c`. */
export function wordsOfName(name: string): string[] {
  const spaced = name
    .slice(0, 200)
    .replace(/__p?c$|\b[dl]['’](?=\p{L})/giu, '')
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\p{L})(?=\d)/gu, ' ');
  return plainWords(spaced).split(' ');
}

/** The words that carry meaning, joined, since some exports and languages write them as one. */
export function keyOfName(name: string): string {
  return wordsOfName(name)
    .filter((word) => !SMALL_WORDS.test(word))
    .join('')
    .replace(/\p{M}/gu, '');
}
