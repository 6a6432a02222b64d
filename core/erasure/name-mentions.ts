import type { PersonCard } from '../people/person.js';
import { foldText, nameKey } from '../text.js';
import { ERASED_MARK } from '../wording/erased-mark.js';
import { fullName } from '../wording/full-name.js';
import { cleanNames } from '../wording/names.js';
import { companyKey } from '../wording/same-company.js';
import { LEGAL_FORMS } from '../wording/vocabulary/legal-forms.js';
import { CREDENTIALS, HONORIFICS, PARTICLES } from '../wording/vocabulary/name-words.js';
import { escaped, type Mention, searchFor, TOKEN_START, WORD_CHARACTER } from './id-mentions.js';
import { isOrdinaryWord, wordsIn } from './ordinary-words.js';

export type Names = Pick<PersonCard, 'firstName' | 'lastName'>;

/** The names of the tenant's other people, and of its companies, that may have the erased person's name in them. */
export interface OtherNames {
  people: readonly Names[];
  companies: readonly string[];
}

export interface WholeName {
  firstName: string;
  lastName: string;
}

/** A name that can mean nobody else, except where it is part of one of the `longer` names. */
export interface UniqueName extends WholeName {
  longer: readonly string[];
  /** The text is known to be about the person, so the words around the name decide nothing. */
  isCertain?: boolean;
}

const SPACE = `(?:[^\\S\\n\\r\\t]+|\\+|${escaped('20')})`;
const NAME_END = `(?!${WORD_CHARACTER}|[@-]${WORD_CHARACTER}|%(?:25)*[c-f][\\da-f])`;
const GREETINGS = new Set(['cc', 'bcc', 'fwd', 'attn', 'hey', 'ping', 'hallo', 'hola', 'bonjour', 'ciao']);

/** The name as a letter would have it. A single word or an initial identifies nobody. */
export function wholeName(given: Names): WholeName | undefined {
  const { firstName, lastName } = cleanNames(given);
  return firstName && lastName ? { firstName, lastName } : undefined;
}

/** Gives nothing for a phrase such as "Will Power", or if another person or a company has the same name. */
export function uniqueName(given: Names, others: OtherNames): UniqueName | undefined {
  const name = wholeName(given);
  if (!name || wordsIn(fullName(name)).every(isOrdinaryWord)) return undefined;
  const keys = [fullName(name), `${name.lastName} ${name.firstName}`].map(nameKey);
  const isNamesake = (other: Names): boolean =>
    [other, cleanNames(other)].some(({ firstName = null, lastName = null }) =>
      keys.includes(nameKey(fullName({ firstName, lastName }))),
    );
  const isCompany = (company: string): boolean => companyKey(company) === companyKey(fullName(name));
  if (others.people.some(isNamesake) || others.companies.some(isCompany)) return undefined;
  const longer = [...others.people.map(fullName), ...others.companies];
  return { ...name, longer: longer.filter((other) => nameKey(other).includes(nameKey(fullName(name)))) };
}

/** A word as it is written, or without its accents. */
function searchForWord(word: string): string {
  const spellings = new Set([word.toLowerCase(), foldText(word)]);
  return `(?:${[...spellings].map(searchFor).join('|')})`.replace(/['’]/g, "(?:'|’)");
}

function searchForWords(text: string, space: string): string {
  return text.trim().split(/\s+/).map(searchForWord).join(space);
}

/** For Postgres, which finds the other names that `uniqueName` must be given. */
export function searchForLastName({ lastName }: WholeName): string {
  const longest = wordsIn(foldText(lastName)).sort((first, second) => second.length - first.length)[0] ?? '';
  // Another person's name can have an accent where this one has none.
  return `${searchForWords(lastName, '.')}|${[...longest].map((letter) => `(?:${searchFor(letter)}|[^ -~])`).join('')}`;
}

/** As in "Mary Ann Lee", or a job "at Ann Lee". */
function continuesBefore(before: string): boolean {
  if (/(?:\bat|@) $/u.test(before)) return true;
  const word = /(?<![\p{L}\p{M}'’])(\p{Lu}[\p{Ll}\p{M}]+) $/u.exec(before)?.[1];
  return (
    word !== undefined &&
    !isOrdinaryWord(word) &&
    ![HONORIFICS, GREETINGS].some((set) => set.has(foldText(word)))
  );
}

/** As in "Ann Lee Okafor", "Ann Lee de Vries", "Ann Lee Studios" or "ann lee ltd". */
function continuesAfter(after: string): boolean {
  const [, first = '', second = ''] = /^ ([\p{L}\p{M}]+|&)(?: (\p{L}))?/u.exec(after) ?? [];
  if (first === '&' || PARTICLES.has(first)) return /\p{Lu}/u.test(second);
  if (/^(jr|sr|ii|iii)$/i.test(first) || LEGAL_FORMS.has(nameKey(first))) return true;
  return /^\p{Lu}\p{Ll}/u.test(first) && !CREDENTIALS.has(foldText(first));
}

export function nameMention(name: UniqueName): Mention {
  const inOrder = fullName(name);
  const reversed = `${name.lastName}, ${name.firstName}`;
  // Inside a text, "Lee, Ann" could be two people.
  const own = `${searchForWords(inOrder, SPACE)}|^${searchForWords(reversed, SPACE)}$`;
  const longer = name.longer.map((other) => searchForWords(other, SPACE));
  // A longer name is matched too, so that the name inside it is passed over.
  const expression = new RegExp(
    `${TOKEN_START}(?:${[...longer, `(?<name>${own})`].join('|')})${NAME_END}`,
    'giu',
  );
  return {
    search: `${searchForWords(inOrder, '.{1,7}')}|${searchForWords(reversed, ' +')}|"lastName": "${searchForWords(name.lastName, ' ')}"`,
    redact(text: string): string {
      let result = '';
      let copiedTo = 0;
      for (const { 0: found, index, groups } of text.matchAll(expression)) {
        const end = index + found.length;
        const isPartOfOther =
          continuesBefore(text.slice(Math.max(0, index - 40), index)) ||
          continuesAfter(text.slice(end, end + 40));
        if (!groups?.name || (isPartOfOther && !name.isCertain)) continue;
        result += text.slice(copiedTo, index) + ERASED_MARK;
        copiedTo = end;
      }
      return result + text.slice(copiedTo);
    },
  };
}
