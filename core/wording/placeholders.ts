import { AndanteError } from '../errors.js';
import { nameKey } from '../text.js';
import { ERASED_MARK, hasErasedMark } from './erased-mark.js';
import { exactly, oneOf, plainWords } from './phrases.js';
import { spellingFor } from './variables.js';

/** Something in a text that was meant to be replaced. */
export interface Placeholder {
  written: string;
  /** The variable that it stands for, as it is written between double braces. */
  spelling?: string;
  /** What the other tool would put for a missing value. */
  fallback?: string;
}

const NAME = "[\\p{L}_][\\p{L}\\p{M}\\d_.:'’ /-]{0,60}?";
const FALLBACK = '(?: ?(?:\\|\\|?|,\\s*fallback ?=|\\?\\?) ?(?<fallback>[^{}[\\]\\n]{0,60}?))?';
const between = (open: string, close: string, rest = ''): RegExp =>
  new RegExp(`${open} ?(?<name>${NAME})${rest} ?${close}`, 'gu');

/** No prose has these marks around a word. */
const MERGE_MARKS = [
  between('\\{\\{{1,4}[!$#]?', '\\}{1,4}', FALLBACK),
  between('\\{', '\\}\\}{1,4}'),
  between('(?:[$#%]\\{|\\{[!$]{1,4})', '\\}', FALLBACK),
  between('\\*\\|', '\\|\\*'),
  between('(?:%%|\\[%|<%=?)(?! )', '(?:%%|%\\]|%>)'),
  between('<%=?', '%>'),
];

/** Prose has these too, so the words inside decide. */
const BRACKETS = [
  between('\\{', '\\}', FALLBACK),
  between('\\[{1,4}', '\\]{1,4}(?!\\()', FALLBACK),
  between('<{1,4}', '>{1,4}'),
  between('(?<![\\p{L}\\d])(?<mark>%|#{1,2}|[$]{1,2}|@{1,2}|__)(?! )', '(?<! )\\k<mark>(?![\\p{L}\\d])'),
  between('[【〔［｛]{1,4}', '[】〕］｝]{1,4}'),
];

/** With these, or none, only the name of one of the main variables is a placeholder. */
const FAINT_MARKS = [
  between('«(?! )', '(?<! )»'),
  between('\\(\\(', '\\)\\)'),
  /\((?<name>(?:first|last|full|company|your|their|insert)[ _]?(?:first |company )?name)\)/giu,
  /(?:\{{1,4}|\[|[$%])(?<name>\p{L}[\p{L}_.]{0,40}\p{L})(?![\p{L}\d_]| ?[\]}])(?! \p{L}[^[\]{}\n]*[\]}])/gu,
  /(?<![\p{L}\d_{] ?)(?<name>\p{L}[\p{L}_]{1,40}) ?\}{1,4}|(?<= )(?<other>\p{L}[\p{L}_]{1,40})\}\}/gu,
  /[#@:*]?(?<![\p{L}\d_/=?&.-])(?<name>(?:first|last|full|company|sender|job|First|Last|Company|FIRST|LAST|COMPANY|YOUR)(?:_[a-zA-Z]+|Name|NAME|Title)|[FL]NAME|[Ff]irstname)(?![\p{L}\d_@])/gu,
  /(?<=^(?:Hi|Hello|Hey|Dear|Hallo|Bonjour|Hola) )(?<name>NAME|[Ff]irst [Nn]ame|FIRST NAME|Name(?=[,!]))(?!\p{L})/gmu,
];
const BLANK_GREETING =
  /(?<=^(?:Hi|Hello|Hey|Dear|Hallo|Bonjour|Hola) )(?:_{2,}|[Xx]{3,}|\[ *\]|\{ *\d? *\}|%s)(?![\p{L}\d])/gmu;
const OTHER_SYNTAX =
  /\{%-? ?(?:if|unless|else|endif|assign|case|spin)\b[^{}]{0,200}%\}|\{(?=[^{}|\n]{0,200}\p{L})[^{}|\n]{1,400}\|[^{}]{0,500}\}/gu;

const SLOT = oneOf(`
  name, company, industry, sector, niche, city, country, region, state, location, topic, subject, product, service, solution, offer, role, position, title, department, team, school, university,
  event, date, time, day, month, link, url, website, phone, number, email, ice ?breaker, opener, (first|opening|intro) line, personali[sz]ation, pain ?points?, value prop(osition)?, benefit, result,
  competitor, mutual connection, salutation, greeting, compliment, observation, cta, call to action, placeholder, variable, field, anrede, branche, thema, civilité, secteur`);
const BLANK_TO_FILL = exactly(`
  (insert|enter|fill in|mention|einfügen|insérer|insertar|inserir) .+, (add|describe) .*${SLOT}.*, .+ (goes here|einfügen), x{1,4}, xyz, todo, custom ?\\S*( \\d+)?,
  ((your|their|my|our|the|specific|relevant|target|recent|mutual|personali[sz]ed|company|product|event|school|job|phone|calendar|calendly|booking|meeting|client|customer|similar|sender) ){0,3}${SLOT}( ?\\d| here)?`);

const spaced = (name: string): string => plainWords(name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' '));

function isBlankToFill(name: string, written: string, fields: readonly string[]): boolean {
  // "[First]" and "[Job]" are labels as often as not.
  if (/^\[(first|last|job|business|x)\]$/i.test(written)) return false;
  const isCode =
    /^\p{L}[\p{L}\d]*(_[\p{L}\d]+)+$/u.test(name) ||
    (!/^[[<]/.test(written) && /^\p{L}\p{Ll}{2,}(\p{Lu}\p{Ll}+)+\d?$/u.test(name));
  return isCode || spellingFor(name, fields) !== undefined || BLANK_TO_FILL.test(spaced(name));
}

/** Other tools' placeholders, and blanks left for the writer, in a text that has no Liquid left to fill. */
export function placeholdersIn(text: string, fields: readonly string[] = []): Placeholder[] {
  const found: Placeholder[] = [];
  let rest = text;
  const take = (
    pattern: RegExp,
    isOne: (name: string, written: string, fallback?: string) => boolean,
    meant?: string,
  ): void => {
    for (const { 0: written, index, groups = {} } of rest.matchAll(pattern)) {
      const { name = groups.other ?? meant ?? '', fallback } = groups;
      if (found.length >= 100 || !isOne(name, written, fallback)) continue;
      found.push({
        written,
        spelling: spellingFor(name, fields),
        fallback: fallback?.replace(/^default: ?|["'\\]/g, '').trim() || undefined,
      });
      rest = rest.slice(0, index) + '\n'.repeat(written.length) + rest.slice(index + written.length);
    }
  };
  for (const marks of MERGE_MARKS) take(marks, () => true);
  for (const marks of BRACKETS)
    take(marks, (name, written, fallback) =>
      fallback === undefined ? isBlankToFill(name, written, fields) : namesMainVariable(name),
    );
  for (const marks of FAINT_MARKS) take(marks, namesMainVariable);
  take(BLANK_GREETING, () => true, 'firstName');
  take(OTHER_SYNTAX, () => true);
  return found;
}

/** Not "first", "role" or "business", which are everyday words. */
export function namesMainVariable(name: string): boolean {
  return /name|company$|jobtitle|prenom/.test(nameKey(name)) && spellingFor(name, []) !== undefined;
}

export function assertNoErasedMark(text: string | null | undefined, field: string): void {
  if (hasErasedMark(text))
    throw new AndanteError(
      'invalid_request',
      `The text has ${ERASED_MARK} where it mentioned someone who has been erased, and that is never sent.`,
      `Write it without ${ERASED_MARK}.`,
    ).at(field, `Replace ${ERASED_MARK}, which stands for someone who has been erased.`);
}

/** For a text that is sent as it is given, in which nothing is filled in. */
export function assertNoPlaceholder(
  text: string | null | undefined,
  asTyped: boolean | undefined,
  field = 'text',
): void {
  assertNoErasedMark(text, field);
  const [first] = asTyped ? [] : placeholdersIn(text ?? '');
  if (first)
    throw new AndanteError(
      'invalid_request',
      `The text has the placeholder ${first.written}, and nothing is filled in here.`,
      'Replace it with the text that you mean. If it is meant as typed, send it again with "asTyped": true.',
    ).at(
      field,
      `${first.written} looks like a placeholder, and nothing is filled in here. Replace it, or confirm that it is meant as typed.`,
    );
}
