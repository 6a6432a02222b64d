import { z } from 'zod';
import {
  type CompanyRef,
  companyCardSchema,
  companySchema,
  type GivenJobFilters,
  openingSchema,
  postingSchema,
} from '../dossiers/company.js';
import type { Direction } from '../inbox/messaging.js';
import { missingList } from '../jobs/missing.js';
import type { PeopleFilters } from '../people/people-search.js';
import { aboutPersonSchema, type PersonRef, personCardSchema, profileSchema } from '../people/person.js';
import { postSchema } from '../people/post.js';
import { type SavedKind, savedSchema } from '../people/sales-search.js';
import { matchSchema, type NameType, takenList } from './typeahead.js';

interface Page {
  start: number;
  count: number;
}

/** What each direct read is asked. */
export interface LookupInputs {
  profile: { person: PersonRef; contact: boolean; followers: boolean; endorsements: boolean };
  search: Page & { filters: PeopleFilters };
  invitations: Page & { direction: Direction };
  connections: Page;
  posts: { person: PersonRef; count: number };
  company: CompanyRef;
  company_search: Page & { keywords: string };
  job_search: Page & { filters: GivenJobFilters };
  job_posting: { id: string };
  sales_saved: { kind: SavedKind; start: number };
  typeahead: { type: NameType; keywords: string };
}
export type LookupKind = keyof LookupInputs;

const paged = z.object({ nextCursor: z.string().nullable(), missing: missingList.default([]) });
const counted = paged.extend({
  total: z.number().nullable().describe("LinkedIn's estimate. It serves at most 1,000."),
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
