import { z } from 'zod';
import { companyRefSchema } from '../companies/company.js';
import { durationSchema } from '../duration.js';
import { campaignPaceSchema } from '../pacing/pace.js';
import { matchRulesSchema } from '../people/match/rules.js';
import { SEARCH_CEILING, searchUrlSchema, someFiltersSchema } from '../people/people-search.js';
import { SALES_CEILING, salesSearchSchema } from '../people/sales-search.js';

const paced = z.strictObject({ pace: campaignPaceSchema.prefault({}) });

const source = paced.extend({
  listId: z
    .guid()
    .optional()
    .describe(
      'The list to add to, which a running campaign may be using. By default, a new list is created.',
    ),
  match: matchRulesSchema
    .optional()
    .describe(
      'Who to add, with the same rules as a crawl. Rules on the profile use one profile read for each person.',
    ),
});

export const DEFAULT_POSTS_WITHIN = '14d';

/** The template fields of a list of those who changed jobs. */
export const JOB_CHANGE_FIELDS = ['oldTitle', 'oldCompany', 'newTitle', 'newCompany'] as const;

export const searchPagesSchema = z
  .int()
  .min(1)
  .max(2000)
  .default(80)
  .describe('The maximum number of search pages to use. Each has up to 49 people.');

/** The jobs that fill a list, or work through one. */
export const COLLECT_SCHEMAS = {
  people_search: source.extend({
    search: someFiltersSchema.optional(),
    url: searchUrlSchema
      .optional()
      .describe("The search's URL, copied from the browser. Use it instead of `search`."),
    maxResults: z.int().min(1).max(SEARCH_CEILING).default(100),
  }),
  sales_search: source.extend({
    ...salesSearchSchema.shape,
    maxResults: z.int().min(1).max(SALES_CEILING).default(100),
  }),
  post_responders: source.extend({
    post: z.string().max(2000).optional().describe("The post's URL or URN."),
    author: z
      .string()
      .max(2000)
      .optional()
      .describe('The URL of a person or company whose new posts to read. Use it instead of `post`.'),
    postsWithin: durationSchema
      .optional()
      .describe(`How long an author's post counts as new. The default is ${DEFAULT_POSTS_WITHIN}.`),
    reactions: z.boolean().default(true),
    comments: z.boolean().default(true),
    maxResults: z.int().min(1).max(10_000).default(10_000),
  }),
  inviters: source.extend({ maxResults: z.int().min(1).max(10_000).default(1000) }),
  employees: source.extend({
    company: z.string().describe("The company's URL, slug or id."),
    maxSearchPages: searchPagesSchema,
  }),
  connection_map: source.extend({
    maxConnections: z.int().min(1).max(30_000).default(1000),
    expand: z
      .int()
      .min(0)
      .max(30_000)
      .default(0)
      .describe(
        'Also add the connections of this many of the newest connections. By default, the list has first-degree connections only.',
      ),
    maxPerConnection: z.int().min(1).max(SEARCH_CEILING).default(49),
  }),
  profiles: paced.extend({
    profiles: z.array(z.string()).max(10_000).optional().describe('Profile URLs or ids.'),
    listId: z.guid().optional().describe('The list whose profiles to read. Use it instead of `profiles`.'),
    changedListId: z
      .guid()
      .optional()
      .describe('Another list, to which the people whose job has changed are added.'),
    contactInfo: z.boolean().default(false).describe('Also read the contact details.'),
    reuseProfilesForDays: z
      .number()
      .min(0)
      .max(3650)
      .default(30)
      .describe('Skip profiles that were read within this many days.'),
  }),
};
export type CollectKind = keyof typeof COLLECT_SCHEMAS;
export const COLLECT_KINDS = Object.keys(COLLECT_SCHEMAS) as CollectKind[];

/** The jobs that find people for a list. */
export type SourceKind = Exclude<CollectKind, 'profiles'>;
export const SOURCE_KINDS = COLLECT_KINDS.filter((kind): kind is SourceKind => kind !== 'profiles');

/** What became of someone whom a source has met. `unread` is a candidate, who passes the rules on the headline and has yet to be read. */
export type SourceOutcome =
  'added' | 'already_listed' | 'removed' | 'no_match' | 'do_not_contact' | 'unread' | 'unreadable';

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
  inviters: COLLECT_SCHEMAS.inviters.extend(added),
  employees: COLLECT_SCHEMAS.employees.extend({ ...added, companyRef: companyRefSchema }),
  connection_map: COLLECT_SCHEMAS.connection_map.extend(added),
  profiles: COLLECT_SCHEMAS.profiles.extend({
    ...added,
    /** Set for a run of a schedule: its interval, and when it was made. */
    watch: z.object({ everyMs: z.number(), since: z.iso.datetime() }).optional(),
  }),
};
