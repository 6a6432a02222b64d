import { parse } from 'tldts';
import { z } from 'zod';
import { AndanteError, forPrograms } from '../errors.js';
import { parseAddress } from '../people/address.js';
import { readCompany } from '../people/typed-company.js';
import { type Coverage, missingFrom } from '../results/coverage.js';
import type { Missing } from '../results/missing.js';

const text = z.string().nullable();
const count = z.number().nullable();

export const companyRefSchema = z.object({
  companySlug: z.string().optional(),
  companyId: z.string().optional(),
  /** As someone typed it. It is looked up when the company is read. */
  companyName: z.string().optional(),
  /** The domain of its website, such as `acme.co.uk`. */
  companyWebsite: z.string().optional(),
});
export type CompanyRef = z.infer<typeof companyRefSchema>;

export const companySchema = z.object({
  companyId: z.string(),
  slug: text,
  name: z.string(),
  tagline: text,
  description: text,
  website: text,
  industries: z.array(z.string()),
  specialities: z.array(z.string()),
  headquarters: text,
  type: text,
  foundedYear: count,
  staffCount: count.describe('The number of members who say that they work there.'),
  staffRange: text.describe('The size that the company states on its page.'),
  followers: count,
});
export type Company = z.infer<typeof companySchema>;

export const companyCardSchema = z.object({ companyId: z.string(), slug: text, name: text, summary: text });
export type CompanyCard = z.infer<typeof companyCardSchema>;

export function cardOfCompany({ companyId, slug, name, industries }: Company): CompanyCard {
  return { companyId, slug, name, summary: industries[0] ?? null };
}

export const openingSchema = z.object({
  id: z.string(),
  title: text,
  company: text,
  location: text,
  listedAt: text,
});
export type Opening = z.infer<typeof openingSchema>;

export const postingSchema = openingSchema.extend({
  description: text,
  employmentType: text,
  remote: z.boolean().nullable().describe('Null if the posting does not say.'),
});
export type Posting = z.infer<typeof postingSchema>;

const id = z.string().regex(/^\d{1,20}$/, 'Expected a numeric LinkedIn id');

const jobFiltersSchema = z.strictObject({
  keywords: z.string().trim().min(1).max(500).optional(),
  companyId: id.optional(),
  geoId: id.optional(),
  postedWithinDays: z.coerce.number().int().min(1).max(365).optional(),
});
export type JobFilters = z.infer<typeof jobFiltersSchema>;

const name = z.string().trim().min(1).max(500).optional();

export const givenJobFiltersSchema = jobFiltersSchema.extend({
  company: name.describe('A name, id, URN or page URL. Use it instead of `companyId`.'),
  location: name.describe(
    'A name or id. Use it instead of `geoId`. Without either, the search is worldwide.',
  ),
});
export type GivenJobFilters = z.infer<typeof givenJobFiltersSchema>;

export function labelOf({ companyName, companyWebsite, companySlug, companyId = '' }: CompanyRef): string {
  return companyName ?? companyWebsite ?? companySlug ?? companyId;
}

export const LONGEST_COMPANY_NAME = 100;
/** A page or a mailbox on one of these is not the website of the company that runs it. */
const SHARED_SITES =
  /^(facebook|instagram|x|twitter|tiktok|youtube|xing|github|medium|wikipedia|crunchbase|wellfound|glassdoor|indeed|yelp|linktr|bit|google|gmail|outlook|hotmail|yahoo|icloud)\./;

/** A subdomain counts as its domain, unless that is a host such as `github.io` that gives subdomains to anyone. */
export function domainOf(website: string): string | null {
  return parse(website, { allowPrivateDomains: true }).domain;
}

function websiteIn(text: string): CompanyRef | undefined {
  const url = text.replace(/^[<"'“]+|[>"'”.]+$/g, '');
  const domain = domainOf(url);
  const isShared = SHARED_SITES.test(domain ?? '') && /@|\.\w+\/[^?#]/.test(url);
  return domain && !isShared ? { companyWebsite: domain } : undefined;
}

function nameOrSlugIn(text: string): CompanyRef | undefined {
  if (text.length > LONGEST_COMPANY_NAME || /linkedin\.|:\/\/|urn:/i.test(text)) return undefined;
  if (/\s/.test(text)) return { companyName: text };
  const address = parseAddress(`linkedin.com/company/${text.replace(/[/?#]/g, encodeURIComponent)}`);
  if (address.kind !== 'company' || !/[\p{L}\d]/u.test(text)) return undefined;
  // "Mercury" is a name that several companies have, and only one of them has the slug "mercury".
  if (/\p{Lu}/u.test(text) && !/[-%]/.test(text)) return { companyName: text };
  return { companySlug: address.companySlug, companyId: address.companyId };
}

/** Reads a name, a website, or the URL, slug or id of a LinkedIn page. It returns undefined for anything else. */
export function companyRefIn(given: string): CompanyRef | undefined {
  const text = given.trim();
  const typed = readCompany(text);
  switch (typed.kind) {
    case 'page':
      return typed.page;
    case 'website':
      return websiteIn(text);
    case 'name':
      return nameOrSlugIn(text);
    case 'other_link':
      return undefined;
  }
}

export function notACompany(given: string): AndanteError {
  const shown = given.trim().slice(0, LONGEST_COMPANY_NAME).toWellFormed();
  return new AndanteError(
    'invalid_address',
    `"${shown}" is not a company's name, its own website, or the URL, slug or id of its LinkedIn page.`,
    forPrograms(
      'Copy the URL of its page, which has /company/ in it, or find it with GET /api/search/companies.',
      'Copy the URL of its page, which has /company/ in it.',
    ),
  ).at('company', "Enter a company's name, its website, or the URL of its page on LinkedIn.");
}

export function parseCompanyRef(given: string): CompanyRef {
  const ref = companyRefIn(given);
  if (!ref) throw notACompany(given);
  return ref;
}

export function missingOfJobs({
  coverage,
  isOtherPlace,
}: {
  coverage?: Coverage;
  isOtherPlace?: boolean;
}): Missing[] {
  const elsewhere: Missing = {
    reason: 'other_place',
    message: 'LinkedIn searched a place of its own choosing, so openings elsewhere are left out.',
  };
  return [...(isOtherPlace ? [elsewhere] : []), ...missingFrom(coverage, 'openings')];
}
