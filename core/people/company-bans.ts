import { z } from 'zod';
import type { LeadFacts } from '../lists/lead.js';
import { nameKey } from '../text.js';
import { rolesIn } from '../wording/headline.js';
import { employerOf } from '../wording/main-position.js';
import { plainWords } from '../wording/phrases.js';
import { type CompanyNames, companyKeys, isSameCompany, mayBeSameCompany } from '../wording/same-company.js';
import { listedCompany } from '../wording/values.js';
import type { Position } from './person.js';
import {
  namesInList,
  possibleNames,
  readCompany,
  readsAsPartners,
  separateCompanies,
  type Website,
} from './typed-company.js';

// A ban and a person each have keys, and the ban holds for the person if they share one.
// Keys are worked out when they are needed, so that a better rule reaches every stored ban.

export const resolvedCompanySchema = z.object({
  companyId: z.string(),
  name: z.string(),
  slug: z.string().nullable(),
});
export type ResolvedCompany = z.infer<typeof resolvedCompanySchema>;

export interface CompanyBan {
  /** As the owner typed it. */
  company: string | null;
  resolvedTo?: ResolvedCompany | null;
  /** Whether its name is a list of companies. Null if the tenant's people did not show that. */
  isList?: boolean | null;
}

/** What a person's headline, profile and rows in lists say of where they work. */
export interface Employment {
  headline: string | null;
  positions: Position[];
  rows: Pick<LeadFacts, 'company' | 'details'>[];
  /** From their profile. */
  email?: string | null;
}

/** A row that the profile shows to be out of date names no present employer. */
export function presentEmployers({ headline, positions, rows }: Employment): CompanyNames[] {
  const present = positions.filter(({ current }) => current).map(employerOf);
  const former = positions.filter(({ current }) => !current).map(employerOf);
  const hasLeft = (company: CompanyNames): boolean =>
    former.some((one) => isSameCompany(one, company)) &&
    !present.some((one) => mayBeSameCompany(one, company));
  const inHeadline = rolesIn(headline).map(({ employer, guess }) => ({ names: [employer, guess] }));
  return [...present, ...inHeadline, ...rows.map(listedCompany).filter((company) => !hasLeft(company))];
}

const MOST_REMEMBERED = 100_000;

function remembering<Given>(keysOf: (given: Given) => string[]): (given: Given) => string[] {
  const remembered = new Map<string, string[]>();
  return (given) => {
    const id = JSON.stringify(given);
    const keys = remembered.get(id) ?? keysOf(given);
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(id, keys);
    return keys;
  };
}

const emailKey = (domain: string): string => `@${domain.toLowerCase()}`;
const firstWordsKey = (words: string): string => `^${nameKey(words)}`;

export const keysOfEmployer = remembering((employer: CompanyNames): string[] => {
  const beginnings = employer.names.flatMap((name) =>
    plainWords(name ?? '')
      .split(' ', 4)
      .map((_, index, words) => firstWordsKey(words.slice(0, index + 1).join(''))),
  );
  return [...companyKeys(employer), ...beginnings];
});

/** `ada@uk.acme.com` is at `acme.com` too. */
function keysOfEmail(email: string | null | undefined): string[] {
  const labels = /@([\p{L}\d.-]+)/u.exec(email ?? '')?.[1]?.split('.') ?? [];
  return labels.map((_, index) => emailKey(labels.slice(index).join('.')));
}

export function keysOfPerson(person: Employment): string[] {
  const emails = [person.email, ...person.rows.map(({ details }) => details.email)];
  return [...presentEmployers(person).flatMap(keysOfEmployer), ...emails.flatMap(keysOfEmail)];
}

/** A domain is often only the start of a name, as `heronway.com` is of Heronway Freight. "Booking.com" is written as a whole name. */
function keysOfWebsite(
  text: string,
  { domain, label, mayBeName }: Website,
  { resolvedTo }: CompanyBan,
): string[] {
  const isWholeName = Boolean(resolvedTo) || (mayBeName && text !== text.toLowerCase());
  return [
    ...companyKeys({ names: [domain], slug: label }),
    emailKey(domain),
    ...(isWholeName ? [] : [firstWordsKey(label)]),
  ];
}

/** The companies that a ban stands for. In doubt, a name with commas is taken as a list. */
export function companiesIn({ company, isList }: CompanyBan): string[] {
  return separateCompanies(company ?? '').flatMap((text) => {
    if (typeof isList === 'boolean') return isList ? possibleNames(text) : text;
    const names = namesInList(text);
    return readsAsPartners(names) ? text : names;
  });
}

const keysOfTypedBan = remembering((ban: CompanyBan): string[] => {
  const { company, resolvedTo } = ban;
  const typedKeys = [...new Set([company ?? '', ...companiesIn(ban)])].flatMap((text) => {
    const typed = readCompany(text);
    if (typed.kind === 'website') return keysOfWebsite(text, typed, ban);
    if (typed.kind !== 'page') return companyKeys({ names: [text] });
    return companyKeys({ names: [], slug: typed.page.companySlug, id: typed.page.companyId });
  });
  const page = { names: [resolvedTo?.name], slug: resolvedTo?.slug, id: resolvedTo?.companyId };
  return [...typedKeys, ...companyKeys(page)];
});

export function keysOfBan({ company, resolvedTo, isList }: CompanyBan): string[] {
  return keysOfTypedBan({ company, resolvedTo, isList });
}

/** Tells whether a ban holds for a person or an employer with the given keys. */
export type BanTest = (keys: readonly string[]) => boolean;

export function banTest(bans: readonly CompanyBan[]): BanTest {
  const banned = new Set(bans.flatMap(keysOfBan));
  return (keys) => keys.some((key) => banned.has(key));
}
