import { foldText } from '../text.js';
import { atStart, exactly } from './phrases.js';
import { FORMER, FORMER_WORDS, NOT_YET, ROLE, SLOGAN } from './vocabulary/job-words.js';

/** Between a title and an employer, in the languages in which LinkedIn writes headlines. */
export const AT =
  /(?:^| )(?:at|bei|beim|chez|presso|bij|hos|på|au sein de|na empresa|ve společnosti|w firmie|в компании|tại|في شركة) |(?:^| |(?<=\p{L}))@ ?/giu;

export const isRole = (text: string): boolean => ROLE.test(foldText(text));
export const isSlogan = (text: string): boolean => SLOGAN.test(foldText(text)) || text.startsWith('#');
export const looksLikeName = (text: string): boolean => /^(the )?(\p{Ll}{0,2}\p{Lu}|\d|\p{Lo})/u.test(text);

const BREAK =
  /\||(?<!\p{L})·|·(?!\p{L})| \/+ |;| \/\/|(?<=[^\s.]{4}|\d)\. |[!?](?: |$)| #(?=\p{L})| [Il] (?=\p{Lu})/u;
const DASH = / ?[–—] | -+ |—/;
const JOINT = /^(, | (&|and|\+|und|et|y) | )/;
const BEFORE_JOINT =
  /(?=, | (?:&|and|\+|und|et|y) | (?:now|currently|formerly|previously) |(?<!\b(?:of|for)) [Ee]x-)/;
const NOW =
  /^(?:and |but )?(?:now|currently|presently|today|jetzt|heute|aktuell|derzeit|actuellement|aujourd['’]hui|maintenant|ahora|actualmente|hoy|agora|atualmente|ora|attualmente|nu)(?:[:,] ?| |$)/i;
const ENDED =
  /^(retired|ret\.?|former|i\. ?R\.|(19|20)\d\d ?[-–] ?(19|20)?\d\d|(until|till|bis) (19|20)\d\d)$/i;
/** A word for the past that stands alone, as in "Prev. @X" or "Formerly - CFO", speaks of what follows. */
const FORMER_HEADING = exactly(FORMER_WORDS);
/** These are whole statements. */
const NO_HEADING = /^(retir|retrait|jubil|aposent|alum)/;
const BEGINS_FORMER = atStart(FORMER_WORDS);

const hasEmployer = (text: string): boolean => text.search(AT) >= 0;

function isNotNow(statement: string): boolean {
  const folded = foldText(statement.replace(NOW, ''));
  const [role = ''] = folded.replace(/\b(of|for) ex-/, '').split(AT);
  return (
    FORMER.test(role) ||
    NOT_YET.test(folded) ||
    /^(was|worked|\d+\+? years) | (retired|alum(n\w+)?)$/.test(folded)
  );
}

/** A dash parts two statements, but not the halves of a title, as in "Director - Supply Chain at X". */
function partedAtDashes(segment: string): string[] {
  const [first = '', second = '', ...rest] = segment.split(DASH);
  const [department = ''] = second.split(AT);
  const isOneTitle =
    isRole(first) &&
    !hasEmployer(first) &&
    hasEmployer(second) &&
    department !== '' &&
    !isRole(department) &&
    !isSlogan(department) &&
    !isNotNow(second);
  return isOneTitle ? [`${first} - ${second}`, ...rest] : [first, second, ...rest];
}

function beginsStatement(text: string, before: string): boolean {
  if (NOW.test(text) || BEGINS_FORMER.test(foldText(text))) return true;
  if (!hasEmployer(before)) return /^ex-\S+$/i.test(before) && isRole(text);
  return (
    isRole(text) || text.search(AT) > 0 || isSlogan(text) || (/^\p{Ll}/u.test(text) && !looksLikeName(text))
  );
}

function isFormerHeading(text: string): boolean {
  const folded = foldText(text).trim();
  return FORMER_HEADING.test(folded) && !NO_HEADING.test(folded);
}

/** The statements of a segment, without those under a heading for the past. */
function outsideHeading(segment: string, before = ''): string[] {
  const statements = partedAtJoints(segment);
  if (isFormerHeading(before) && !NOW.test(segment.trim())) return statements.slice(1);
  if (!isFormerHeading(segment.split(':')[0] ?? '')) return statements;
  // After a colon comes a whole list.
  const now = statements.findIndex((statement) => NOW.test(statement));
  return now < 0 ? [] : statements.slice(now);
}

/** A comma or an "and" parts two statements only where a new one begins. */
function partedAtJoints(segment: string): string[] {
  const statements: string[] = [];
  for (const piece of segment.trim().split(BEFORE_JOINT)) {
    const [text, before] = [piece.replace(JOINT, ''), statements.pop()];
    if (before === undefined) statements.push(text);
    else statements.push(...(beginsStatement(text, before) ? [before, text] : [before + piece]));
  }
  return statements;
}

/** The things that a tidied headline says, without those about the past or about hopes. */
export function statementsIn(headline: string): string[] {
  return headline
    .replace(/\(([^()]*)\)/g, (whole, inside: string) => {
      if (ENDED.test(inside)) return ' retired';
      return BEGINS_FORMER.test(foldText(inside)) ? '' : whole;
    })
    .split(BREAK)
    .flatMap(partedAtDashes)
    .filter((segment) => segment.trim() !== '')
    .flatMap((segment, at, all) => outsideHeading(segment, all[at - 1]))
    .filter((statement) => !isNotNow(statement))
    .map((statement) => statement.replace(NOW, '').trim())
    .filter((statement) => /\p{L}/u.test(statement));
}
