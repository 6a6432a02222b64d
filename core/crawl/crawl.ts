import { z } from 'zod';
import { type Taken, takenSchema } from '../lookups/typeahead.js';
import { campaignPaceSchema } from '../pacing/pace.js';
import { MATCH_REFUSALS } from '../people/match/judge.js';
import { matchRulesSchema } from '../people/match/rules.js';
import { peopleFiltersSchema, SEARCH_CEILING, someFiltersSchema } from '../people/people-search.js';
import { type Coverage, missingFrom } from '../results/coverage.js';
import { type LeftOut, leftOutByLimit, leftOutIfAny } from '../results/left-out.js';
import { completeness, type Missing, missingIfAny } from '../results/missing.js';
import { counted } from '../text.js';
import { CRAWL_ORDERS } from './order.js';

export const crawlSettingsSchema = z.strictObject({
  search: someFiltersSchema
    .optional()
    .describe("The crawl starts from this search's results, after any seeds."),
  chosen: z
    .array(takenSchema.extend({ id: z.string().regex(/^\d{1,20}$/) }))
    .max(10)
    .optional()
    .describe('Matches from GET /api/typeahead for names in `search`, to use instead of the best matches.'),
  maxSearchResults: z.int().min(1).max(SEARCH_CEILING).default(SEARCH_CEILING),
  keepToPlace: z
    .boolean()
    .optional()
    .describe("Skips people outside the search's location. On by default if the search has a location."),
  maxProfiles: z.int().min(1).max(100_000).default(100).describe('The crawl ends after this many profiles.'),
  maxDepth: z.int().min(0).max(10).default(2).describe('Seeds and search hits are at depth 0.'),
  maxFrontier: z
    .int()
    .min(1)
    .max(100_000)
    .default(5000)
    .describe('The maximum number of people waiting to be read.'),
  followConnections: z
    .boolean()
    .default(false)
    .describe('Also follow the connections of first-degree people. Each page spends search budget.'),
  maxConnectionsPerPerson: z.int().min(1).max(SEARCH_CEILING).default(50),
  match: matchRulesSchema
    .nullable()
    .default(null)
    .describe(
      'The rules for who is a lead. By default, seeds and search results are leads, and others must match the search.',
    ),
  order: z
    .enum(CRAWL_ORDERS)
    .default('best')
    .describe('`best` reads the most promising person first, and `breadth` the nearest.'),
  reuseProfilesForDays: z
    .number()
    .min(0)
    .max(3650)
    .default(30)
    .describe('Reuses stored profiles up to this age. 0 reads every profile again.'),
  contactInfo: z
    .boolean()
    .default(false)
    .describe('Also reads contact details, at one more request per profile.'),
  pace: campaignPaceSchema.prefault({}),
});

/** A crawl as it is stored. */
export const crawlInputSchema = crawlSettingsSchema.extend({
  search: peopleFiltersSchema.optional(),
  keepToPlace: z.boolean(),
  /** Its key may not have anything sent without approval, and the list is not the crawl's own. */
  needsApproval: z.boolean().optional(),
});
export type CrawlSettings = z.infer<typeof crawlInputSchema>;

export const CRAWL_STATES = ['queued', 'visited', 'passed', 'hidden', 'failed'] as const;
export type EntryState = (typeof CRAWL_STATES)[number];

const REFUSALS = [...MATCH_REFUSALS, 'own_profile', 'connection', 'elsewhere', 'too_deep'] as const;
/** Why a crawl's rules made no lead of someone. */
export type Refusal = (typeof REFUSALS)[number];

export const crawlReasonSchema = z.enum([...REFUSALS, ...CRAWL_STATES]);
export type CrawlReason = z.infer<typeof crawlReasonSchema>;

/** Why someone is no lead. Where no rule refused them, their state says it. */
export function reasonOf(entry: {
  lead: boolean;
  state: EntryState;
  reason: Refusal | null;
}): CrawlReason | null {
  return entry.lead ? null : (entry.reason ?? entry.state);
}

export const CRAWL_SOURCES = ['seed', 'search', 'also_viewed', 'connection'] as const;
export type CrawlSource = (typeof CRAWL_SOURCES)[number];

export const crawlCountsSchema = z.object({
  visited: z.number(),
  reused: z.number().describe('Visits that used a stored profile and cost no read.'),
  leads: z.number(),
  passed: z.number().describe('People who were ruled out by their headline and not read.'),
  elsewhere: z.number().describe("People who were read and are outside the search's location."),
  hidden: z.number(),
  failed: z.number(),
  queued: z.number(),
  anonymous: z.number().describe('Search hits shown as "LinkedIn Member".'),
  dropped: z.number().describe('People left out because `maxFrontier` was reached.'),
});
export type CrawlCounts = z.infer<typeof crawlCountsSchema>;

/** What a crawl has noted beside its people. */
export interface CrawlFindings {
  matched?: Taken[];
  search?: Coverage;
  /** What the search's place is called, as far as its hits have shown. */
  places?: string[];
  /** Visited people whose "people also viewed" could not be read. */
  withoutSidebar?: number;
  incompleteProfiles?: number;
  /** Pages of connections that gave fewer than LinkedIn counts. */
  shortConnectionPages?: number;
  /** The rows that it has added to its list, less those that it has taken back. */
  added?: number;
  /** People whom an earlier crawl into its list had visited. They do not count as `visited`. */
  known?: number;
}

export function missingOfCrawl({
  counts,
  findings,
  judgedThrough = null,
}: {
  counts: CrawlCounts;
  findings: CrawlFindings;
  judgedThrough?: number | null;
}): Missing[] {
  return [
    ...missingIfAny(
      Number(judgedThrough !== null),
      'incomplete',
      'Some of its people are still judged by its earlier rules.',
    ),
    ...missingFrom(findings.search, 'search hits', SEARCH_CEILING),
    ...missingIfAny(
      findings.withoutSidebar,
      'unavailable',
      '"People also viewed" was unavailable for # of the profiles, so whoever it lists was not reached.',
    ),
    ...missingIfAny(counts.failed, 'failed', '# of the profiles and pages could not be read.'),
    ...missingIfAny(findings.incompleteProfiles, 'incomplete', '# of the profiles came with parts missing.'),
    ...missingIfAny(
      findings.shortConnectionPages,
      'withheld',
      '# of the pages of connections lacked people.',
    ),
  ];
}

/** Whom a crawl that has completed did not get to, although nothing went wrong. */
export function leftOutOfCrawl(
  { counts, findings: { search } }: { counts: CrawlCounts; findings: CrawlFindings },
  { maxProfiles, maxSearchResults, maxFrontier }: CrawlSettings,
): LeftOut[] {
  const unreadHits = search?.to ? Math.max(0, (search.total ?? 0) - search.to) : 0;
  const hasAllHits = (search?.to ?? 0) >= maxSearchResults;
  const unread = counts.queued + (hasAllHits ? 0 : unreadHits);
  return [
    ...(counts.visited >= maxProfiles
      ? leftOutByLimit(counted(maxProfiles, 'profile', 'profiles'), unread)
      : leftOutIfAny(counts.queued, 'not_read')),
    ...leftOutByLimit(counted(maxSearchResults, 'search hit', 'search hits'), hasAllHits ? unreadHits : 0),
    ...leftOutByLimit(`${counted(maxFrontier, 'person', 'people')} waiting for a visit`, counts.dropped),
    ...leftOutIfAny(counts.anonymous, 'anonymous'),
  ];
}

/** The result of a crawl's job. */
export function resultOfCrawl(
  crawl: { listId: string; counts: CrawlCounts; findings: CrawlFindings },
  settings: CrawlSettings,
): object {
  const { listId, counts, findings } = crawl;
  return {
    listId,
    ...counts,
    added: findings.added ?? 0,
    matched: findings.matched ?? [],
    leftOut: leftOutOfCrawl(crawl, settings),
    ...completeness(missingOfCrawl(crawl)),
  };
}
