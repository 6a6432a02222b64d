import { z } from 'zod';
import { companyRefSchema } from '../companies/company.js';
import { campaignPaceSchema } from '../pacing/pace.js';
import { SEARCH_CEILING, searchUrlSchema, someFiltersSchema } from '../people/people-search.js';
import { SALES_CEILING, salesSearchSchema } from '../people/sales-search.js';

const paced = z.strictObject({ pace: campaignPaceSchema.prefault({}) });

const source = paced.extend({
  listId: z
    .guid()
    .optional()
    .describe("A list to add to, also a running campaign's. Unless set, a new one is made."),
});

export const searchPagesSchema = z
  .int()
  .min(1)
  .max(2000)
  .default(80)
  .describe('The most search pages to spend, of 49 people each.');

/** The jobs that fill a list, or work through one. */
export const COLLECT_SCHEMAS = {
  people_search: source.extend({
    search: someFiltersSchema.optional(),
    url: searchUrlSchema.optional().describe('In place of `search`: its address, copied from the browser.'),
    maxResults: z.int().min(1).max(SEARCH_CEILING).default(100),
  }),
  sales_search: source.extend({
    ...salesSearchSchema.shape,
    maxResults: z.int().min(1).max(SALES_CEILING).default(100),
  }),
  post_responders: source.extend({
    post: z.string().max(2000).describe('Its address or URN.'),
    reactions: z.boolean().default(true),
    comments: z.boolean().default(true),
    maxResults: z.int().min(1).max(10_000).default(10_000),
  }),
  employees: paced.extend({
    company: z.string().describe('An address, a slug or an id.'),
    maxSearchPages: searchPagesSchema,
  }),
  connection_map: paced.extend({
    maxConnections: z.int().min(1).max(30_000).default(1000),
    expand: z
      .int()
      .min(0)
      .max(30_000)
      .default(0)
      .describe(
        'Also list whom this many of the newest connections know. By default the list has first-degree connections only.',
      ),
    maxPerConnection: z.int().min(1).max(SEARCH_CEILING).default(49),
  }),
  profiles: paced.extend({
    profiles: z.array(z.string()).max(10_000).optional().describe('Addresses or ids.'),
    listId: z.guid().optional().describe('In place of `profiles`.'),
    contactInfo: z.boolean().default(false),
    reuseProfilesForDays: z.number().min(0).max(3650).default(30),
  }),
};
export type CollectKind = keyof typeof COLLECT_SCHEMAS;
export const COLLECT_KINDS = Object.keys(COLLECT_SCHEMAS) as CollectKind[];

const added = {
  listId: z.string(),
  /** Its key may not have anything sent without approval, and the list is not the job's own. */
  needsApproval: z.boolean().optional(),
};

/** What each of them stores: its request, and what the route has added. */
export const COLLECT_INPUTS = {
  people_search: COLLECT_SCHEMAS.people_search.extend(added),
  sales_search: COLLECT_SCHEMAS.sales_search.extend(added),
  post_responders: COLLECT_SCHEMAS.post_responders.extend(added),
  employees: COLLECT_SCHEMAS.employees.extend({ ...added, companyRef: companyRefSchema }),
  connection_map: COLLECT_SCHEMAS.connection_map.extend(added),
  profiles: COLLECT_SCHEMAS.profiles.extend(added),
};
