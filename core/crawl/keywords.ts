import { z } from 'zod';
import { foldText } from '../text.js';

const keywordsSchema = z.array(z.string().trim().min(1).max(100)).max(200);

const groupSchema = z.preprocess(
  (group) => (Array.isArray(group) ? { keywords: group } : group),
  z.strictObject({
    name: z.string().max(100).optional(),
    keywords: keywordsSchema.min(1).describe('The group matches if any of these does.'),
    weight: z.int().min(1).max(1000).default(1),
    required: z.boolean().default(false).describe('Nobody is a lead without it.'),
  }),
);

const rulesSchema = z.strictObject({
  groups: z
    .array(groupSchema)
    .max(20)
    .default([])
    .describe('A score is the sum of the weights of the groups that match.'),
  exclude: keywordsSchema
    .default([])
    .describe('Someone who matches any of these is neither followed nor a lead.'),
  followScore: z
    .int()
    .min(0)
    .optional()
    .describe('The score needed to be visited and followed. By default, any one group.'),
  leadScore: z.int().min(0).optional().describe('The score needed to become a lead. By default, all groups.'),
});

export type MatchRules = z.infer<typeof rulesSchema>;

function thresholds({ groups, followScore, leadScore }: MatchRules): {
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
  const { follow, lead, most } = thresholds(rules);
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

// Scripts written without spaces have no word edges to look for.
const SPACELESS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

function isWordCharacter(character: string): boolean {
  return /[\p{L}\p{N}\p{M}]/u.test(character) && !SPACELESS.test(character);
}

function comparable(text: string): string {
  return foldText(text)
    .replace(/[\s‐-―-]+/g, ' ')
    .trim();
}

function hasWholeWord(text: string, keyword: string): boolean {
  if (keyword === '') return false;
  for (let at = text.indexOf(keyword); at >= 0; at = text.indexOf(keyword, at + 1)) {
    const after = text.slice(at + keyword.length);
    const cutsBefore = isWordCharacter(keyword.charAt(0)) && isWordCharacter(text.charAt(at - 1));
    // "C" is not found in "C++" or "C#", nor "IT" in "it's".
    const cutsAfter =
      isWordCharacter(keyword.slice(-1)) &&
      (isWordCharacter(after.charAt(0)) ||
        /^(\+\+|#(?!\p{L}))/u.test(after) ||
        (keyword === 'it' && after.startsWith("'s")));
    if (!cutsBefore && !cutsAfter) return true;
  }
  return false;
}

export interface Verdict {
  score: number;
  matched: string[];
  follow: boolean;
  lead: boolean;
}

export function judgeHeadline(rules: MatchRules, headline: string | null): Verdict {
  const text = comparable(headline ?? '');
  const occurs = (keyword: string): boolean => hasWholeWord(text, comparable(keyword));
  if (rules.exclude.some(occurs)) return { score: 0, matched: [], follow: false, lead: false };

  const groups = rules.groups.map((group) => ({ ...group, hits: group.keywords.filter(occurs) }));
  const score = groups.reduce((sum, { hits, weight }) => sum + (hits.length > 0 ? weight : 0), 0);
  const { follow, lead } = thresholds(rules);
  return {
    score,
    matched: [...new Set(groups.flatMap(({ hits }) => hits))],
    follow: score >= follow,
    lead: score >= lead && groups.every(({ required, hits }) => !required || hits.length > 0),
  };
}
