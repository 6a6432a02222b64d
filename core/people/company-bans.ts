import { z } from 'zod';
import type { CompanyRef } from '../dossiers/company.js';
import type { LeadFacts } from '../lists/lead.js';
import { rolesIn } from '../wording/headline.js';
import { employerOf } from '../wording/main-position.js';
import { type CompanyNames, companyKeys, isSameCompany, mayBeSameCompany } from '../wording/same-company.js';
import { listedCompany } from '../wording/values.js';
import { parseAddress } from './address.js';
import type { Position } from './person.js';

/** What a person's headline, profile and rows in lists say of where they work. */
export interface Employment {
  headline: string | null;
  positions: Position[];
  rows: Pick<LeadFacts, 'company' | 'details'>[];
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

/** What a stored ban knows of its company: what the owner typed, and the key made from that. */
export function bannedCompany({
  company,
  companyKey,
  resolvedTo,
}: {
  company: string | null;
  companyKey: string | null;
  resolvedTo?: ResolvedCompany | null;
}): CompanyNames {
  const page = pageOfBan(company ?? '');
  return {
    names: [page?.isCertain ? companyKey : company, resolvedTo?.name],
    slug: resolvedTo?.slug ?? (page?.isCertain ? page.companySlug : undefined),
    id: resolvedTo?.companyId ?? page?.companyId,
  };
}

// Keys are worked out when they are needed, so that a better rule reaches every stored ban.
const MOST_REMEMBERED = 100_000;
const remembered = new Map<string, string[]>();

function keysOfBan(ban: CompanyNames): string[] {
  const known = JSON.stringify(ban);
  const keys = remembered.get(known) ?? companyKeys(ban);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(known, keys);
  return keys;
}

/** Tells whether an employer is one of these companies, by any name, slug or id of either. */
export function banTest(bans: readonly CompanyNames[]): (employer: CompanyNames) => boolean {
  const banned = new Set(bans.flatMap(keysOfBan));
  return (employer) => companyKeys(employer).some((key) => banned.has(key));
}

export const resolvedCompanySchema = z.object({
  companyId: z.string(),
  name: z.string(),
  slug: z.string().nullable(),
});
export type ResolvedCompany = z.infer<typeof resolvedCompanySchema>;

/** The page that a ban may stand for. A single word in lower case can be a slug as well as a name. */
export function pageOfBan(company: string): (CompanyRef & { isCertain: boolean }) | undefined {
  const isBare = /^[a-z\d]+(-[a-z\d]+)*$/.test(company);
  if (!isBare && !/linkedin\.com|^urn:/i.test(company)) return undefined;
  const address = parseAddress(isBare ? `linkedin.com/company/${company}` : company);
  return address.kind === 'company'
    ? { companySlug: address.companySlug, companyId: address.companyId, isCertain: !isBare }
    : undefined;
}
