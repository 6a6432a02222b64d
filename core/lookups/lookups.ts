import { z } from 'zod';
import {
  companyCardSchema,
  companyRefSchema,
  companySchema,
  givenJobFiltersSchema,
  openingSchema,
  postingSchema,
} from '../companies/company.js';
import type { Budget } from '../pacing/budget.js';
import { peopleFiltersSchema } from '../people/people-search.js';
import { aboutPersonSchema, personCardSchema, personRefSchema, profileSchema } from '../people/person.js';
import { postSchema } from '../people/post.js';
import { savedSchema } from '../people/sales-search.js';
import { missingList } from '../results/missing.js';
import { matchSchema, NAME_TYPES, takenList } from './typeahead.js';

const page = z.object({ start: z.number(), count: z.number() });

/** What each direct read is asked. */
export const LOOKUP_INPUTS = {
  profile: z.object({
    person: personRefSchema,
    contact: z.boolean(),
    followers: z.boolean(),
    endorsements: z.boolean(),
  }),
  search: page.extend({ filters: peopleFiltersSchema }),
  invitations: page.extend({ direction: z.enum(['in', 'out']) }),
  connections: page,
  posts: z.object({ person: personRefSchema, count: z.number() }),
  company: companyRefSchema,
  company_search: page.extend({ keywords: z.string() }),
  job_search: page.extend({ filters: givenJobFiltersSchema }),
  job_posting: z.object({ id: z.string() }),
  sales_saved: z.object({ kind: z.enum(['savedSearch', 'leadList']), start: z.number() }),
  typeahead: z.object({ type: z.enum(NAME_TYPES), keywords: z.string() }),
};
export type LookupKind = keyof typeof LOOKUP_INPUTS;

export const LOOKUP_BUDGETS: Record<LookupKind, Budget | 'other'> = {
  profile: 'profile',
  search: 'search',
  invitations: 'other',
  connections: 'search',
  posts: 'profile',
  company: 'other',
  company_search: 'search',
  job_search: 'search',
  job_posting: 'other',
  sales_saved: 'other',
  typeahead: 'other',
};

const paged = z.object({ nextCursor: z.string().nullable(), missing: missingList.default([]) });
const counted = paged.extend({
  total: z.number().nullable().describe("LinkedIn's estimate of all hits. It returns at most 1,000 of them."),
});
const storedCard = personCardSchema.extend({ personId: z.string() });

export const LOOKUP_RESULTS = {
  profile: z.object({ personId: z.string(), profile: profileSchema }),
  search: counted.extend({
    results: z.array(storedCard),
    matched: takenList.default([]),
    anonymous: z.number().describe('Hits on this page that LinkedIn shows only as "LinkedIn Member".'),
  }),
  invitations: paged.extend({
    invitations: z.array(
      z.object({
        id: z.string(),
        note: z.string().nullable(),
        sentAt: z.string().nullable(),
        person: aboutPersonSchema,
      }),
    ),
  }),
  connections: paged.extend({ connections: z.array(storedCard.extend({ connectedAt: z.string() })) }),
  posts: z.object({ personId: z.string(), posts: z.array(postSchema) }),
  company: z.object({ company: companySchema }),
  company_search: counted.extend({ results: z.array(companyCardSchema) }),
  job_search: counted.extend({ results: z.array(openingSchema), matched: takenList.default([]) }),
  job_posting: z.object({ posting: postingSchema }),
  sales_saved: paged.extend({ results: z.array(savedSchema) }),
  typeahead: z.object({ matches: z.array(matchSchema).describe('Best first.') }),
} satisfies Record<LookupKind, z.ZodType>;
export type LookupResult<Kind extends LookupKind> = z.infer<(typeof LOOKUP_RESULTS)[Kind]>;
