import { nameKey } from '../text.js';
import {
  ATTACHED_LEGAL_FORM,
  DOTTED_LEGAL_FORMS,
  LEADING_LEGAL_FORM,
  LEGAL_FORMS,
  SHORT_LEGAL_FORMS,
} from './vocabulary/legal-forms.js';

const ATTACHED = new RegExp(`^(${ATTACHED_LEGAL_FORM}) ?| ?(${ATTACHED_LEGAL_FORM})$`, 'g');
const MOST_WORDS = 8;
const AND = /^(&|\+|and|und|et|y|e)$/i;
/** A name that ends in one of these is cut short: "Bank of SA", "The Limited". */
const UNFINISHED = /^(the|of|for|in|de|du|des|la|le|el|del|no|&|\+|and|und|et)$/i;

function isForm(tail: string, name: string, isLenient: boolean): boolean {
  const key = nameKey(tail);
  // Only letters that stand alone join up: "S. A." is a form, and "Li Mited" none.
  if (LEGAL_FORMS.has(key)) return key !== 'asa' || tail !== 'Asa';
  const isDotted = /\p{L}[./] ?\p{L}/u.test(tail);
  if (key === 'co') return isLenient || !/^the /i.test(name);
  if (DOTTED_LEGAL_FORMS.has(key)) return isDotted;
  if (!SHORT_LEGAL_FORMS.has(key) || (tail.includes(' ') && !isDotted)) return false;
  if (tail === 'SPA' && /\b(day|hotel|resort|beauty|nail|med|wellness|salon)\b/i.test(name)) return false;
  return (
    isLenient ||
    isDotted ||
    /.\p{Lu}/u.test(tail) ||
    /^(Ky|Bt|hf|Ab|doo|bv|nv|ag|sa|sas|sl|ab|kg|ug)\.?$/.test(tail)
  );
}

function withoutLastForm(words: readonly string[], isLenient: boolean): string[] | undefined {
  for (let at = Math.max(1, words.length - MOST_WORDS); at < words.length; at++) {
    const [name, tail] = [words.slice(0, at), words.slice(at).join(' ')];
    if (AND.test(words[at] ?? '') && !/^e$/i.test(words[at] ?? '')) continue;
    if (!isForm(tail, name.join(' '), isLenient)) continue;
    const last = name.at(-1) ?? '';
    // "& Co." belongs to "Harlow & Co. Ltd", but not to "Harlow GmbH & Co. KG".
    if (AND.test(last) && /^co\b/i.test(tail)) {
      const inner = withoutLastForm(name.slice(0, -1), isLenient);
      if (inner || isLenient) return inner ?? name.slice(0, -1);
    } else if (!UNFINISHED.test(last)) return name;
  }
  return undefined;
}

/** With `isLenient`, for comparing, whatever could be a legal form goes. */
export function withoutLegalForm(company: string, isLenient = false): string {
  const bare = company.replace(ATTACHED, '').replace(LEADING_LEGAL_FORM, '');
  let words = bare
    .replace(/,(?=\p{L})/gu, ', ')
    .replace(/(?<=\p{L}{3}\.)(?=Ltd|Şti|Bhd)/giu, ' ')
    .replace(/&(?=Co\b)/g, ' & ')
    .split(' ')
    .filter(Boolean);
  const { length } = words;
  for (let rest = withoutLastForm(words, isLenient); rest; rest = withoutLastForm(words, isLenient))
    words = rest;
  const name = words.length === length ? bare : words.join(' ').replace(/[ ,–-]+$/, '');
  return /[\p{L}\d]/u.test(name) ? name : company;
}
