import { z } from 'zod';
import { AndanteError, forPrograms } from '../errors.js';
import { parseAddress } from '../people/address.js';
import { type Coverage, missingFrom } from '../results/coverage.js';
import type { Missing } from '../results/missing.js';

const text = z.string().nullable();
const count = z.number().nullable();

export const companyRefSchema = z.object({
  companySlug: z.string().optional(),
  companyId: z.string().optional(),
  /** As someone typed it. It is looked up when the company is read. */
  companyName: z.string().optional(),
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
  staffCount: count.describe('Members who say that they work there.'),
  staffRange: text.describe("The company's own statement."),
  followers: count,
});
export type Company = z.infer<typeof companySchema>;

export const companyCardSchema = z.object({ companyId: z.string(), slug: text, name: text, summary: text });
export type CompanyCard = z.infer<typeof companyCardSchema>;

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
  company: name.describe('A name, in the place of `companyId`.'),
  location: name.describe('A name, in the place of `geoId`. With neither, the search is worldwide.'),
});

export function labelOf({ companyName, companySlug, companyId = '' }: CompanyRef): string {
  return companyName ?? companySlug ?? companyId;
}

/** An address, a slug, an id or a name. */
export function parseCompanyRef(given: string): CompanyRef {
  const text = given.trim();
  if (/\s/.test(text) && text.length <= 100 && !/linkedin\.|:\/\/|urn:/i.test(text))
    return { companyName: text };
  const address = parseAddress(/^[^\s/:]+$/.test(text) ? `linkedin.com/company/${text}` : given);
  if (address.kind === 'company') return { companySlug: address.companySlug, companyId: address.companyId };
  throw new AndanteError(
    'invalid_address',
    "This is not a company's name, address, slug or id.",
    forPrograms(
      'Copy the address of its page, which has /company/ in it, or find it with GET /api/search/companies.',
      'Copy the URL of its page, which has /company/ in it.',
    ),
  ).at('company', "Enter a company's name, or the address of its page on LinkedIn.");
}

export const NO_SUCH_COMPANY = new AndanteError(
  'not_found',
  'LinkedIn has no company under this slug or id.',
  forPrograms('Find it with GET /api/search/companies?keywords=.', 'Copy the URL of its page from LinkedIn.'),
);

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
