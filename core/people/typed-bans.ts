import { AndanteError } from '../errors.js';
import type { Db } from '../store/database.js';
import { fullName } from '../wording/full-name.js';
import { companyKey } from '../wording/same-company.js';
import { parseAddress } from './address.js';
import { countPeopleWith } from './ban-matches.js';
import { keysOfBan } from './company-bans.js';
import { type PersonRef, profileUrl } from './person.js';
import { findPeopleByEmail, findPeopleMet, findPeopleNamed } from './store/ban-matches.js';
import type { NewBan } from './store/do-not-contact.js';
import { findPerson, type Person } from './store/people.js';
import { pageToLookUp, possibleNames, readCompany, separateCompanies } from './typed-company.js';

// Turns what an owner typed into bans. Each text is resolved, or refused if it could block nobody.

/** What one text stands for, or why it is refused. */
export type Resolved<Meaning> = Meaning[] | AndanteError;

const MOST_SUGGESTED = 5;
const COPY_THE_URL = "Open the person's profile and copy its URL, which has /in/ in it.";

const refusal = (message: string, action: string): AndanteError =>
  new AndanteError('invalid_address', message, action);

export function emailIn(text: string): string | undefined {
  if (text.includes('/')) return undefined;
  const emails = text.toLowerCase().match(/[^\s<>:,;"(]+@[\p{L}\d-]+(\.[\p{L}\d-]+)+/gu);
  return emails?.length === 1 ? emails[0] : undefined;
}

/** Even a name that fits one known person is refused, since the owner may mean a namesake who is not stored yet. */
function refusalOfName(name: string, namesakes: readonly Person[]): AndanteError {
  const suggestions = namesakes
    .slice(0, MOST_SUGGESTED)
    .map((one) => `${profileUrl(one)} (${fullName(one)})`);
  return refusal(
    `"${name}" looks like a name, and a name does not identify a LinkedIn profile.`,
    suggestions.length > 0
      ? `Give their profile URL. Known by that name: ${suggestions.join(', ')}.`
      : COPY_THE_URL,
  );
}

/** A bare word is taken as a public id if a known person has it, or if no name looks like it. */
async function resolveWords(db: Db, tenantId: string, text: string): Promise<Resolved<PersonRef>> {
  const address = parseAddress(text);
  const publicId = address.kind === 'person' ? address.publicId : undefined;
  const stored = publicId ? await findPerson(db, tenantId, { publicId }) : undefined;
  const namesakes = await findPeopleNamed(db, tenantId, text);
  const isKnownId = stored !== undefined && (await findPeopleMet(db, [stored.id])).size > 0;
  if (isKnownId && (text === publicId || namesakes.every(({ id }) => id === stored.id)))
    return [{ publicId }];
  const isSlug = /[-_]/.test(text) && text === text.toLowerCase();
  return publicId && isSlug && namesakes.length === 0 ? [{ publicId }] : refusalOfName(text, namesakes);
}

async function resolvePerson(db: Db, tenantId: string, text: string): Promise<Resolved<PersonRef>> {
  const address = parseAddress(text);
  const isLinkedInId = address.kind === 'person' && !address.publicId;
  if (!isLinkedInId && /^[^/:@\d]{1,200}$/.test(text) && !/\.(com|in)\b/i.test(text))
    return resolveWords(db, tenantId, text);
  if (address.kind === 'company')
    return refusal("This is a company's page, not a person's.", 'Add it as a company.');
  if (address.kind === 'refused') return refusal(address.message, COPY_THE_URL);
  const { kind: _kind, ...ids } = address;
  return [ids];
}

/** Several URLs on one line would otherwise be read as the first of them. */
function separateUrls(text: string): string[] {
  const parts = text.split(/[\s,;|]+(?=[<("']?(?:https?:\/\/)?(?:[\w-]+\.)?linkedin\.com\/)/i);
  return parts.every((part) => /linkedin\.com\//i.test(part)) ? parts : [text];
}

function allOrRefusal<Meaning>(results: readonly Resolved<Meaning>[]): Resolved<Meaning> {
  return results.find((result) => result instanceof AndanteError) ?? (results as Meaning[][]).flat();
}

async function resolveLine(db: Db, tenantId: string, text: string): Promise<Resolved<PersonRef>> {
  const results: Resolved<PersonRef>[] = [];
  for (const part of separateUrls(text.trim())) results.push(await resolvePerson(db, tenantId, part));
  return allOrRefusal(results);
}

/** Gives a result for each text, in their order. */
export async function resolvePeople(
  db: Db,
  tenantId: string,
  texts: readonly string[],
): Promise<Resolved<PersonRef>[]> {
  const owners = await findPeopleByEmail(
    db,
    tenantId,
    texts.flatMap((text) => emailIn(text) ?? []),
  );
  const results: Resolved<PersonRef>[] = [];
  for (const text of texts) {
    const email = emailIn(text);
    if (!email) results.push(await resolveLine(db, tenantId, text));
    else
      results.push(
        owners
          .get(email)
          ?.map(({ publicId, memberId, salesNavId }) => ({ publicId, memberId, salesNavId })) ??
          refusal(
            `No known person has the email ${email}, and LinkedIn cannot be searched by email.`,
            COPY_THE_URL,
          ),
      );
  }
  return results;
}

/** The sets of keys whose counts decide how a text is read: a website's own, or those of a whole name and then of each of its parts. */
function questionsAbout(company: string): string[][] {
  const typed = readCompany(company);
  if (typed.kind === 'website') return typed.mayBeName ? [] : [keysOfBan({ company })];
  const names = possibleNames(company);
  return names.length > 1
    ? [[companyKey(company)], ...names.map((name) => keysOfBan({ company: name }))]
    : [];
}

const FREE_MAIL = /^(gmail|googlemail|outlook|hotmail|live|yahoo|icloud|aol|gmx|proton|protonmail)$/;

/** `counts` answers `questionsAbout`. */
function companyBan(company: string, counts: readonly number[]): Resolved<NewBan> {
  const typed = readCompany(company);
  const giveItsName = "Give the company's name or the URL of its LinkedIn page.";
  const ban = { company, companyKey: companyKey(company), needsLookup: pageToLookUp(company) !== undefined };
  if (typed.kind === 'other_link' || !ban.companyKey)
    return refusal(
      `"${company}" is not a company's name, website or LinkedIn page.`,
      `${giveItsName} Put people under \`people\`.`,
    );
  // A page has a key of its own, since its company may have another name than its slug suggests.
  if (typed.kind === 'page')
    return [
      { ...ban, companyKey: `page:${companyKey(typed.page.companyId ?? typed.page.companySlug ?? '')}` },
    ];
  const [whole, ...parts] = counts;
  if (typed.kind === 'name') {
    if (whole) return [{ ...ban, isList: false }];
    return [{ ...ban, isList: parts.length > 0 && !parts.includes(0) ? true : null }];
  }
  if (company.includes('@') && FREE_MAIL.test(typed.label))
    return refusal(
      `Anyone can have an email address at ${typed.domain}, so it does not identify a company.`,
      giveItsName,
    );
  if (whole === 0)
    return refusal(
      `No known person works at a company that matches ${typed.domain}, and LinkedIn profiles do not show an employer's website.`,
      giveItsName,
    );
  return [{ ...ban, companyKey: companyKey(typed.domain) }];
}

/** Gives a result for each text, in their order. A text may name several companies. */
export async function resolveCompanies(
  db: Db,
  tenantId: string,
  texts: readonly string[],
): Promise<Resolved<NewBan>[]> {
  const asked = texts.map((text) =>
    separateCompanies(text).map((company) => ({ company, questions: questionsAbout(company) })),
  );
  const counts = await countPeopleWith(
    db,
    tenantId,
    asked.flat().flatMap(({ questions }) => questions),
  );
  return asked.map((companies) =>
    allOrRefusal(
      companies.map(({ company, questions }) => companyBan(company, counts.splice(0, questions.length))),
    ),
  );
}
