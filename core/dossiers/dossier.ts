import { z } from 'zod';
import {
  type Company,
  companyRefSchema,
  companySchema,
  type Opening,
  openingSchema,
} from '../companies/company.js';
import { searchPagesSchema } from '../lists/collect.js';
import { campaignPaceSchema } from '../pacing/pace.js';
import { aboutPersonSchema, degreeSchema, profileSchema } from '../people/person.js';
import { type Post, postSchema } from '../people/post.js';
import type { Coverage } from '../results/coverage.js';
import { missingList } from '../results/missing.js';
import type { Census } from './census.js';
import { SENIORITIES } from './seniority.js';

const SCOPES = ['full', 'quick'] as const;
const PARTS = ['company', 'jobs', 'posts', 'people', 'leaders'] as const;
export type Part = (typeof PARTS)[number];

/** What a dossier of each scope reads, in order. Its progress counts these. */
export const PARTS_OF: Record<(typeof SCOPES)[number], readonly Part[]> = {
  full: PARTS,
  quick: ['company', 'jobs'],
};

export const dossierSettingsSchema = z.strictObject({
  scope: z.enum(SCOPES).default('full').describe('`quick` reads only the head count, facts and jobs.'),
  maxSearchPages: searchPagesSchema,
  maxLeaders: z.int().min(0).max(100).default(10).describe('How many leaders have their full profile read.'),
  maxIntroducerSearches: z
    .int()
    .min(0)
    .max(100)
    .default(10)
    .describe('How many leaders have their shared connections looked up, at one search page each.'),
  maxJobs: z.int().min(1).max(1000).default(100),
  pace: campaignPaceSchema.prefault({}),
});
export type DossierSettings = z.infer<typeof dossierSettingsSchema>;

export const dossierInputSchema = dossierSettingsSchema.extend({ company: companyRefSchema });
export type DossierInput = z.infer<typeof dossierInputSchema>;

/** All that a dossier has read, apart from its people. */
export interface Findings {
  company: Company | null;
  /** The company is looked up as a direct call, because its user is waiting to hear whether the name is clear. */
  isLookedUpAtOnce?: boolean;
  census: Census;
  openings: {
    items: Opening[];
    total: number | null;
    nextStart: number | null;
    /** Without it, nothing is known about how complete the openings are. */
    coverage?: Coverage;
    isOtherPlace?: boolean;
  };
  posts: Post[] | null;
  errors: Partial<Record<'people' | 'jobs' | 'posts' | 'introducers', string>>;
}

const section = z.object({
  status: z.enum(['complete', 'partial', 'empty', 'failed', 'pending', 'skipped']),
  basis: z.string().describe('The data that the section is based on.'),
});
export type Section = z.infer<typeof section>;

const tally = z.array(z.object({ name: z.string(), count: z.number() }));
export type Tally = z.infer<typeof tally>;

const member = aboutPersonSchema.extend({
  title: z.string().nullable(),
  location: z.string().nullable(),
  degree: degreeSchema,
  seniority: z.enum(SENIORITIES),
  function: z.string(),
});
export type Member = z.infer<typeof member>;

const reachable = member.extend({
  introducers: z
    .array(aboutPersonSchema)
    .nullable()
    .describe('Your connections who know them. Null if they are your connection, or if it is unknown.'),
});
export type Reachable = z.infer<typeof reachable>;

const baseline = z.object({ id: z.string(), asOf: z.string() }).meta({ title: 'Baseline' }).nullable();
const previousTitle = z.string().nullable();

const changesSchema = z.object({
  since: z.string(),
  previousId: z.string(),
  comparedWith: z
    .object({ headCount: baseline, leaders: baseline, jobs: baseline })
    .describe('The last dossier that read each section. Null if none did, or this one did not.'),
  headCount: z.object({ before: z.number(), after: z.number() }).nullable(),
  leadersStatus: z
    .enum(['complete', 'partial', 'failed', 'not_compared'])
    .describe("Whether this dossier saw enough of the company's people to compare its leaders."),
  leadersCame: z.array(member.extend({ how: z.enum(['promoted', 'joined', 'newly_seen']), previousTitle })),
  leadersChanged: z
    .array(member.extend({ how: z.enum(['promoted', 'stepped_down', 'moved']), previousTitle }))
    .describe('Earlier leaders who are still there, in another role.'),
  leadersLeft: z.array(member).describe('Earlier leaders whose profiles show that they have left.'),
  leadersNotSeen: z
    .array(member)
    .describe('Earlier leaders who were not in the search results, but may still work there.'),
  newJobs: z.array(openingSchema).nullable().describe('Null if the jobs could not be compared.'),
  closedJobs: z.array(openingSchema).nullable().describe('Null unless this dossier read all the jobs.'),
});
export type Changes = z.infer<typeof changesSchema>;

export const dossierSchema = z.object({
  id: z.string(),
  scope: z.enum(SCOPES),
  status: z.enum(['running', 'complete', 'partial', 'failed']),
  missing: missingList,
  asOf: z.string(),
  company: companySchema.nullable(),
  people: section.extend({
    visible: z.number(),
    anonymous: z.number().describe('Shown only as "LinkedIn Member".'),
    listed: z.number().describe("The total that LinkedIn's search reports."),
    byFunction: tally,
    bySeniority: tally,
    byPlace: tally,
  }),
  leaders: section.extend({
    total: z.number(),
    people: z.array(reachable.extend({ profile: profileSchema.nullable() })),
  }),
  jobs: section.extend({
    total: z.number(),
    last30Days: z.number(),
    byFunction: tally,
    byPlace: tally,
    openings: z.array(openingSchema),
  }),
  posts: section.extend({
    posts: z.array(postSchema),
    meanEngagement: z
      .number()
      .nullable()
      .describe('The average number of likes, comments and shares per post.'),
  }),
  warmPaths: section.extend({
    connections: z.array(member),
    secondDegree: z.array(reachable),
    secondDegreeTotal: z.number(),
  }),
  changes: changesSchema.nullable(),
});
export type Dossier = z.infer<typeof dossierSchema>;
