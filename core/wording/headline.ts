import { foldText } from '../text.js';
import { cleanCompany, namesNoEmployer } from './company.js';
import { withoutLegalForm } from './legal-form.js';
import { isEmailOrLink } from './non-values.js';
import { AT, isRole, isSlogan, looksLikeName, statementsIn } from './statements.js';
import { tidied } from './tidy.js';
import { IDIOM, PROPRIETOR, SIDE_ROLE, TRADE, VISITOR } from './vocabulary/job-words.js';

/** One thing that a headline says its owner does now. */
export interface Role {
  title?: string;
  /** As written. */
  employer?: string;
  /** What may be an employer: enough to obey a ban, and too little to write in a text. */
  guess?: string;
}

/** These also mean "in" or "and". */
const OFTEN_AT = /(?<! de| à| en) (?:en|na|no|em|w|в|у|vid|la|في) /gu;
/** These rarely come before an employer. */
const RARELY_AT = / (?:ve?|di|in|i|with|for|da|do|der) |, /gu;
const OF = / (?:of|von|de|van) |, /g;
/** Such a person is "en" or "em" their subject. */
const EXPERT = /(^| )(expert[oae]?|especialista|spécialiste|specialist|licenciad[oa]|máster|estudi?ante)$/i;

let countries: Set<string> | undefined;

function isCountry(text: string): boolean {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  countries ??= new Set(
    ['en', 'es', 'pt', 'fr'].flatMap((locale) => {
      const names = new Intl.DisplayNames(locale, { type: 'region', fallback: 'none' });
      return letters.flatMap((first) => letters.map((second) => foldText(names.of(first + second) ?? '')));
    }),
  );
  return countries.has(foldText(text));
}

const mayBeEmployer = (rest: string): boolean =>
  rest !== '' && !IDIOM.test(foldText(rest.split(AT)[0] ?? '')) && !isEmailOrLink(rest.split(' ')[0] ?? '');
const isFirm = (rest: string): boolean =>
  looksLikeName(rest) &&
  mayBeEmployer(rest) &&
  !TRADE.test(foldText(rest)) &&
  !isRole(rest) &&
  !isCountry(rest);
const hasLegalForm = (text: string): boolean => withoutLegalForm(text) !== text;

function cutAt(statement: string, connector: RegExp): [title: string, rest: string][] {
  return [...statement.matchAll(connector)].map(({ index, 0: { length } }) => [
    statement.slice(0, index).replace(/[ ,]+$/, ''),
    statement.slice(index + length).trim(),
  ]);
}

/** Without a place or a slogan that runs on after the name. */
function employerIn(rest: string): string {
  const [name = '', next = ''] = rest.split(', ');
  const isListed = / (&|and) /.test(next) && !isRole(next) && looksLikeName(next);
  const isForm = next !== '' && hasLegalForm(`${name}, ${next}`);
  return (isListed || isForm ? `${name}, ${next}` : name)
    .replace(
      / (?:(?:in|since|seit|depuis|desde) [\p{Lu}\d].*|(?:\p{Ll}{3,}ing|where|who|by day|with) .*|by day|(?:(?:&|and) )?@.*)$/u,
      '',
    )
    .replace(/(?<=^[^.]*)\.$/, '');
}

/** A student or a speaker does not work there, but an "Engineer and Speaker" does. */
function isVisitor(title: string): boolean {
  const parts = foldText(title).split(/, | & | and /);
  return (
    parts.some((part) => VISITOR.test(part)) && !parts.some((part) => isRole(part) && !VISITOR.test(part))
  );
}

function roleAt(statement: string): Role | undefined {
  const isTurnOfPhrase = (before: string): boolean =>
    /\b(good|great|best|better|look|me|us|stay|feel)$/i.test(before);
  const [before, rest] =
    cutAt(statement, AT).find(([title, after]) => mayBeEmployer(after) && !isTurnOfPhrase(title)) ?? [];
  if (before === undefined || !rest) return undefined;
  const employer = employerIn(rest);
  const title =
    !before || isSlogan(before) || /^(work(ing|s)?|employed|arbeitet|travaille)$/i.test(before)
      ? undefined
      : before;
  if (isVisitor(before)) return { title };
  // Where even "At" has a capital, the next one marks no name.
  const isNamed =
    looksLikeName(employer) &&
    (!statement.includes(`${title} At `) || TRADE.test(foldText(before)) || hasLegalForm(employer));
  const isSure = isSlogan(before)
    ? isNamed && !/^(help|mak|i |we )/i.test(before)
    : isNamed || isRole(before) || statement.includes('@');
  return isSure ? { title, employer } : { title, guess: employer };
}

function roleNear(statement: string): Role {
  const [, firm, inTurkish] = /^(.+) şirketinde (.+)$/i.exec(statement) ?? [];
  if (firm) return { title: inTurkish, employer: firm };
  const lastCut = (connector: RegExp): [string, string] | undefined =>
    cutAt(statement, connector).findLast(([title, rest]) => isRole(title) && isFirm(rest));
  const [often, rarely] = [lastCut(OFTEN_AT), lastCut(RARELY_AT)];
  const isOwner = (title: string): boolean => PROPRIETOR.test(foldText(title.split(' ').slice(-2).join(' ')));
  const sure =
    cutAt(statement, OF).find(([title, rest]) => isOwner(title) && isFirm(rest)) ??
    (often && !EXPERT.test(often[0]) ? often : undefined) ??
    (rarely && hasLegalForm(rarely[1]) ? rarely : undefined);
  if (sure) return { title: sure[0], employer: employerIn(sure[1]) };
  return { title: statement, guess: (often ?? rarely)?.[1] };
}

function roleIn(statement: string): Role {
  const withoutEmail = statement
    .replace(/[\w.+-]+@[\w-]+(\.[a-z]{2,})+/g, (whole) => (/^[A-Z]{2,4}@/.test(whole) ? whole : ''))
    .trim();
  return roleAt(withoutEmail) ?? (isSlogan(statement) || isEmailOrLink(statement) ? {} : roleNear(statement));
}

/** What a headline says of the present, with jobs before seats on boards and the like. */
export function rolesIn(headline: string | null | undefined): Role[] {
  const roles = statementsIn(tidied(headline)).map(roleIn);
  // "Analyst | Tarnwick"
  const [first, second] = roles;
  if (
    first?.title &&
    second?.title &&
    isRole(first.title) &&
    !isRole(second.title) &&
    !roles.some(({ employer }) => employer)
  )
    first.guess ??= second.title;
  const rank = ({ title = '', employer }: Role): number =>
    (SIDE_ROLE.test(foldText(title)) ? 2.5 : 0) + (employer ? 0 : isRole(title) ? 2 : 5);
  return roles.sort((one, other) => rank(one) - rank(other));
}

export function companyInHeadline(headline: string | null | undefined): string | undefined {
  const { title = '', employer } = rolesIn(headline).find((role) => role.employer) ?? {};
  return /^volunt/i.test(title) || !cleanCompany(employer) ? undefined : employer;
}

/** The title of the main job, or of the one that passes the test. */
export function titleInHeadline(
  headline: string | null | undefined,
  isAt: (employer: string) => boolean = () => false,
): string | undefined {
  const roles = rolesIn(headline).filter(({ title }) => title && (isRole(title) || !namesNoEmployer(title)));
  return (roles.find(({ employer }) => employer && isAt(employer)) ?? roles[0])?.title;
}
