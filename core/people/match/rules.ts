import { z } from 'zod';
import { pageLinkedBy } from '../filter-values.js';
import { isLink } from '../pasted-url.js';

export const MOST_GROUPS = 20;
export const MOST_KEYWORDS = 200;
export const LONGEST_KEYWORD = 100;
export const MOST_YEARS = 60;

const splitLines = (keyword: unknown): unknown =>
  typeof keyword === 'string' && /[\r\n]/.test(keyword) ? keyword.trim().split(/\s*[\r\n]\s*/) : keyword;

/** No headline has a line break, so a keyword with one was meant as several. */
const keywordsSchema = (least: number): z.ZodType<string[]> =>
  z.preprocess(
    (keywords) => (Array.isArray(keywords) ? keywords.flatMap(splitLines) : keywords),
    z.array(z.string().trim().min(1).max(LONGEST_KEYWORD)).min(least).max(MOST_KEYWORDS),
  );

/** A profile has the names of employers and schools, and the ids of employers, but no slug. So a slug is read as a name. */
function keywordOfLink(part: 'companies' | 'schools', keyword: unknown): unknown {
  const page = typeof keyword === 'string' ? pageLinkedBy(keyword) : undefined;
  return page?.companySlug?.replaceAll('-', ' ') ?? ((part === 'companies' && page?.companyId) || keyword);
}

/** Lets a list of keywords take links to the pages of companies or schools. */
export function withPageLinks<Keywords extends string[] | undefined>(
  part: 'companies' | 'schools',
  keywords: z.ZodType<Keywords>,
): z.ZodType<Keywords> {
  const expected =
    part === 'companies'
      ? "a company's name, id or page URL"
      : "a school's name, or a page URL with the name in it";
  return z.preprocess(
    (given) =>
      Array.isArray(given)
        ? given.flatMap(splitLines).map((one) => keywordOfLink(part, one))
        : keywordOfLink(part, given),
    keywords.refine((list) => !list?.some(isLink), `Expected ${expected}`),
  );
}

const NOT_A_GROUP = 'Expected a list of keywords, such as ["engineer"], or an object with `keywords`';

const groupSchema = z.preprocess(
  (group) => (Array.isArray(group) ? { keywords: group } : group),
  z.strictObject(
    {
      name: z.string().max(100).optional(),
      keywords: keywordsSchema(1).describe('The group matches if any of these does.'),
      weight: z.int().min(1).max(1000).default(1),
      required: z.boolean().default(false).describe('A lead must match this group.'),
    },
    { error: ({ code }) => (code === 'invalid_type' ? NOT_A_GROUP : undefined) },
  ),
);

/** The parts of a profile in which rules look for keywords. */
export const PROFILE_PARTS = ['skills', 'titles', 'companies', 'schools'] as const;
export type ProfilePart = (typeof PROFILE_PARTS)[number];

const profileRulesSchema = z.strictObject({
  skills: keywordsSchema(1).optional(),
  titles: keywordsSchema(1).optional(),
  companies: withPageLinks('companies', keywordsSchema(1)).optional(),
  schools: withPageLinks('schools', keywordsSchema(1)).optional(),
  minYears: z.number().min(0).max(MOST_YEARS).optional(),
});
export type ProfileRules = z.infer<typeof profileRulesSchema>;

const rulesSchema = z.strictObject({
  groups: z
    .array(groupSchema)
    .max(MOST_GROUPS)
    .default([])
    .describe('A score is the sum of the weights of the groups that match.'),
  exclude: keywordsSchema(0)
    .default([])
    .describe('Someone who matches any of these is neither followed nor a lead.'),
  followScore: z
    .int()
    .min(0)
    .optional()
    .describe('The score needed to be visited and followed. By default, any one group.'),
  leadScore: z.int().min(0).optional().describe('The score needed to become a lead. By default, all groups.'),
  profile: profileRulesSchema
    .optional()
    .describe('Checked once the profile is read. A lead needs one keyword from each list. Past jobs count.'),
});

export type MatchRules = z.infer<typeof rulesSchema>;

/** The headline scores that are needed to be followed and to be a lead, and the highest that is possible. */
export function thresholdsOf({ groups, followScore, leadScore }: MatchRules): {
  follow: number;
  lead: number;
  most: number;
} {
  const weights = groups.map((group) => group.weight);
  const most = weights.reduce((sum, weight) => sum + weight, 0);
  const lead = leadScore ?? most;
  return { follow: followScore ?? Math.min(lead, ...weights), lead, most };
}

export const matchRulesSchema = rulesSchema.superRefine((rules, context) => {
  const { follow, lead, most } = thresholdsOf(rules);
  if (lead > most)
    context.addIssue({
      code: 'custom',
      path: ['leadScore'],
      message: `All groups together weigh only ${most}`,
    });
  if (follow > lead)
    context.addIssue({
      code: 'custom',
      path: ['followScore'],
      message: `It must not exceed the lead score, ${lead}`,
    });
});

export function hasProfileRules({ profile = {} }: Pick<MatchRules, 'profile'>): boolean {
  return Object.values(profile).some((rule) => rule !== undefined);
}
