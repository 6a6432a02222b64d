import { foldText, nameKey } from '../text.js';
import { withoutLegalForm } from './legal-form.js';
import { isAllCapitals } from './name-case.js';
import { isEmailOrLink, isFiller } from './non-values.js';
import { exactly, oneOf } from './phrases.js';
import { isDamaged } from './tidy.js';
import { ROLE } from './vocabulary/job-words.js';
import {
  CREDENTIAL_SPELLINGS,
  CREDENTIALS,
  DOTTED_HONORIFICS,
  FAMILY_NAMES_TOO,
  GIVEN_NAMES_TOO,
  HONORIFICS,
  LONG_HONORIFIC,
  NAMES_LIKE_FILLERS,
  PARTICLES,
  PRONOUNS,
  STATUS,
  STYLES,
} from './vocabulary/name-words.js';

/** The words of a name between two commas. */
export interface Part {
  words: string[];
  hadHonorific: boolean;
}

/** What a cell is meant to hold. */
type Kind = 'given' | 'family' | 'whole';

const PRONOUN_PAIR = new RegExp(`^${oneOf(PRONOUNS)}(/${oneOf(PRONOUNS)})+$`);
const NOBODY = exactly(`
  the, info, admin, sales, support, contact, office, team, hr, hello, marketing, careers, jobs, recruit(ing|ment), accounts, reception, no.?reply,
  user, member, linkedin, customer, owner, manager, founder, ceo, confidential, private, .+ (team|department|solutions|services|consulting|group)`);
/** Beside a name in Latin letters: a lone letter of a script whose names have several, or a stroke like 彡. */
const ORNAMENT =
  /(?<![\p{Lo}\p{Lm}\p{M}])(?:[彡乂卍卐丶丨灬〆ღ]+|(?![\p{sc=Han}\p{sc=Hangul}\p{sc=Latin}])\p{Lo})(?![\p{Lo}\p{Lm}\p{M}])/gu;
/** These are family names too. */
const NAMED_FOR_A_ROLE =
  /^(head|lead|leader|leiter|leder|chef|speaker|agent|mentor|engineer|partner|member)$/;

export const isInitial = (word: string): boolean => /^(\p{Lu}|\p{Ll})\.?$/u.test(word) && word !== 'Ý';
export const isParticle = (word: string): boolean => PARTICLES.has(foldText(word));

function isHonorific(word: string, followsOne: boolean, wordsAfter: number): boolean {
  const key = nameKey(word);
  if (HONORIFICS.has(key)) return !GIVEN_NAMES_TOO.has(key) || wordsAfter > 0 || word.endsWith('.');
  if (/^(phd|[bm]sc|mba)$/.test(key)) return wordsAfter > 0 && word !== 'Mba';
  if (STYLES.has(key)) return wordsAfter > (key === 'lady' || key === 'major' ? 1 : 0);
  if (DOTTED_HONORIFICS.has(key)) {
    const standsOut = /^(\p{Lu}\p{Lu}|Me)$/u.test(word) || (followsOne && /^\p{Ll}/u.test(word));
    return word.endsWith('.') || (wordsAfter > 0 && standsOut);
  }
  // Any other abbreviation before a name, but for those of names themselves.
  if (/^\p{L}\p{Ll}{1,5}\.$/u.test(word) && wordsAfter > 0)
    return !/^(ma|st|wm|jos|chr|th|ch|fco|m[ªa])$/.test(key);
  const pieces = foldText(word).split(/[.-]+/).filter(Boolean);
  return word.includes('.') && pieces.length > 1 && HONORIFICS.has(pieces[0] ?? '');
}

/** Of a word that follows a name. Beside small letters, a few capitals are a credential of some kind. */
function isCredential(word: string, before: readonly string[]): boolean {
  const bare = word.replace(/\.$/, '');
  if (CREDENTIAL_SPELLINGS.test(bare.replaceAll('.', ''))) return true;
  if (CREDENTIALS.has(nameKey(word.split(/[-/]/)[0] ?? '')))
    return !/^(Pe|Ii|Aca|Aia|Riba|Cima|Mba|Obe|Caia|Leed|Cisa|Meng|Beng)$/.test(word);
  if (
    word.includes('.') &&
    isHonorific(word, false, 0) &&
    (HONORIFICS.has(nameKey(word)) || nameKey(word).length > 3)
  )
    return true;
  const name = before.filter((one) => !isParticle(one)).join('');
  if (!/\p{Ll}/u.test(name)) return false;
  return (
    /^[A-Z]{2,5}[a-z]{1,5}[A-Z]*$|^[A-Z][a-z]{1,4}[A-Z]{2,4}$/.test(bare.replace(/^Ma?c/, 'mc')) ||
    /^(?![SM])[B-DF-HJ-NP-TV-XZ][BCDFGKMNPQSTVXZ][A-Z]{3,5}$/.test(bare) ||
    /^([A-Z][a-z]{0,3}\.){1,3}[A-Z][a-z]{0,3}$/.test(bare) ||
    /^([A-Z]{2,4}|[FM][A-Z]{4})([-/][A-Z]{1,4})?\d?$/.test(bare)
  );
}

/** "Dr.Tobias" and "ilka.varnwick" are two words, and "Dott.ssa" is one. */
function unglued(word: string): string[] {
  if (/^\p{L}{3,}\.\p{L}{3,}$/u.test(word) && !isHonorific(word, false, 0)) return word.split('.');
  const [, before = '', after = ''] = /^(.+\.)(\p{Lu}\p{L}{2,})$/u.exec(word) ?? [];
  return isHonorific(before, false, 0) && !/^(dipl|dr\.-)/i.test(before) && !isHonorific(`${after}.`, true, 0)
    ? [before, after]
    : [word];
}

function partOf(text: string, kind: Kind): Part {
  const words = text
    .split(' ')
    .filter((word) => /[\p{L}\d]/u.test(word))
    .flatMap(unglued);
  let hadHonorific = false;
  const isFamilyName = (word: string): boolean =>
    kind === 'family' &&
    !word.endsWith('.') &&
    (FAMILY_NAMES_TOO.has(nameKey(word)) || !HONORIFICS.has(nameKey(word)));
  while (
    words[0] &&
    !isFamilyName(words[0]) &&
    isHonorific(words[0], hadHonorific, kind === 'family' ? 0 : words.length - 1)
  ) {
    words.shift();
    hadHonorific = true;
  }
  const end = words.findIndex((word, index) => {
    const key = foldText(word);
    if (/^\+?\d[\d+k]*$/.test(key)) return true;
    if (index === 0) return false;
    // In a whole name, the second word in capitals is the family name.
    const before = kind === 'whole' && index === 1 ? [] : words.slice(0, index);
    return (
      isCredential(word, before) ||
      (ROLE.test(key) && !NAMED_FOR_A_ROLE.test(key) && !/.(leiter|fuhrer|kauf)/.test(key))
    );
  });
  const kept = (end < 0 ? words : words.slice(0, end)).map((word, index, all) =>
    word
      .replace(/^(?!['’]t$)[^\p{L}]+|[^\p{L}\p{M}\d.'’]+$/gu, '')
      .replace(index === all.length - 1 ? /(?<=\p{L}{3})\.+$|(?<![aeiou])['’]$/u : /(?<=\p{L}{4})\.+$/u, ''),
  );
  return { words: kept.filter(Boolean), hadHonorific };
}

function withoutAsides(text: string): string {
  const words = (/[a-z]{2}/i.test(text) ? text.replace(ORNAMENT, ' ').trim() : text)
    .replace(LONG_HONORIFIC, 'Hon.')
    .replace(/^the (?=(rt|right|hon|very|rev)\w*\.? )/i, '')
    .replace(/^(["'“‘])([^"'“”‘’]+)["'”’]$/, '$2')
    .replace(/[([{【「].*?([)\]}】」]|$)|["“„«].*?["”“»]|(?<= )['‘]\S+['’](?= |$)/g, ' ')
    .replace(/(?<=\p{sc=Han}|\p{sc=Katakana}) ?(様|さん|先生|女士|博士)$|(?<=\p{sc=Hangul}) ?님$|-san$/u, '')
    .replace(/(?<=\b(?:s?he|they))(?: ?[|,·-] ?| )(?=(?:him|her|them)\b)/gi, '/')
    .replace(/ ?\/ ?/g, '/')
    .split(' ')
    .filter((word) => !PRONOUN_PAIR.test(foldText(word).replace(/^\W+|\W+$/g, '')));
  const pieces = words
    .join(' ')
    .replace(/#\S*/g, '|')
    .split(/[|/;~_*]+|: | (?:[&+]|and|at|from|bei|chez) | [-–—·@]|[–—] |--|—/);
  const piece = pieces.find((one) => /\p{L}/u.test(one) && foldText(one.trim()).search(STATUS) !== 0) ?? '';
  const folded = foldText(piece.trim());
  const status = folded.search(STATUS);
  return status < 0
    ? piece.trim()
    : piece
        .trim()
        .split(' ', folded.slice(0, status).split(' ').length - 1)
        .join(' ');
}

function isAside(text: string, { words }: Part): boolean {
  const [first] = words;
  return (
    !first || ROLE.test(foldText(text)) || CREDENTIALS.has(nameKey(first)) || CREDENTIAL_SPELLINGS.test(first)
  );
}

/** What is left of a tidied cell without honorifics, credentials, pronouns and slogans. None if it is no name. */
export function partsOf(cell: string, kind: Kind): Part[] {
  if (isFiller(cell) && !NAMES_LIKE_FILLERS[kind === 'family' ? kind : 'given'].test(cell)) return [];
  if (/^\S*(:\/\/|www\.)/.test(cell)) return [];
  const text = withoutAsides(cell);
  if (
    isDamaged(text) ||
    isEmailOrLink(text) ||
    ((text !== 'Sales' || kind !== 'family') && NOBODY.test(foldText(text)))
  )
    return [];
  if (
    / (inc|llc|ltd|gmbh|limited|corp|plc|s\.\w\.\S*|b\.v)\.?$/i.test(text) &&
    withoutLegalForm(text) !== text
  )
    return [];
  const [first = '', ...rest] = text.split(',').map((piece) => piece.trim());
  const more = rest
    .map((piece) => [piece, partOf(piece, 'given')] as const)
    .filter(
      ([piece, part]) =>
        !isAside(piece, part) && (isAllCapitals(first) || !isCredential(part.words[0] ?? '', [first])),
    );
  const parts = [
    partOf(first, kind === 'whole' && more.length > 0 ? 'family' : kind),
    ...more.map(([, part]) => part),
  ];
  const isName = ({ words }: Part): boolean =>
    words.every((word) => /^[\p{L}\p{M}'’‘ʼ׳״".·・\p{Join_Control}‐-]+$/u.test(word));
  return isName(parts[0] as Part) ? parts.filter(isName) : [];
}
