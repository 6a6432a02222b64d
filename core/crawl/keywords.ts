import { z } from 'zod';
import { foldText } from '../text.js';

const splitLines = (keyword: unknown): unknown =>
  typeof keyword === 'string' && /[\r\n]/.test(keyword) ? keyword.trim().split(/\s*[\r\n]\s*/) : keyword;

/** No headline has a line break, so a keyword with one was meant as several. */
const keywordsSchema = (least: number): z.ZodType<string[]> =>
  z.preprocess(
    (keywords) => (Array.isArray(keywords) ? keywords.flatMap(splitLines) : keywords),
    z.array(z.string().trim().min(1).max(100)).min(least).max(200),
  );

const groupSchema = z.preprocess(
  (group) => (Array.isArray(group) ? { keywords: group } : group),
  z.strictObject({
    name: z.string().max(100).optional(),
    keywords: keywordsSchema(1).describe('The group matches if any of these does.'),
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
  exclude: keywordsSchema(0)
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

// Scripts that are written without spaces, or that join words into one, have no word edges to look for.
const SPACELESS =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
/** After one of these a space parts two words for certain: "the rapist" is no "therapist". */
const SMALL_WORD = /(?:^| )(?:the|an?|at|as|to|not?|of|for|is|i|we|and|me|my) $/;
/** A co-founder is a founder however it is spelt, but a cooperation is no operation. */
const SHARED_ROLE =
  /^(founder|fondat|fundador|grunder|owner|ceo|chair|author|host|lead|head|direct|creator|organi[sz]er|president|investor)/;

function isWordCharacter(character: string): boolean {
  return /[\p{L}\p{N}\p{M}]/u.test(character) && !SPACELESS.test(character);
}

/** Folded, with a hyphen for each hyphen within a word and a space for any other gap. */
function comparable(text: string): string {
  return foldText(text.replace(/[\xad\u200b]/g, ''))
    .replace(/[\s‐-―・-]+/g, (gap) => (/^[‐‑-]$/.test(gap) ? '-' : ' '))
    .replace(/^[ -]|[ -]$/g, '');
}

const isGap = (character: string): boolean => character === ' ' || character === '-';

/** Where the keyword ends if it begins here. A gap on one side only is passed over, so "cofounder" is "co founder". */
function endOf(keyword: string, text: string, start: number): number | undefined {
  let at = start;
  for (let index = 0; index < keyword.length; index++) {
    const [wanted, wasGap] = [keyword.charAt(index), isGap(keyword.charAt(index - 1))];
    if (isGap(wanted)) continue;
    if (index > 0 && isGap(text.charAt(at))) {
      if (!wasGap && SMALL_WORD.test(text.slice(start, at + 1))) return undefined;
      at++;
    } else if (wasGap && SMALL_WORD.test(keyword.slice(0, index))) return undefined;
    if (text.charAt(at++) !== wanted) return undefined;
  }
  return at;
}

function hasWholeWord(text: string, keyword: string): boolean {
  if (keyword === '') return false;
  const first = keyword.charAt(0);
  for (let at = text.indexOf(first); at >= 0; at = text.indexOf(first, at + 1)) {
    const end = endOf(keyword, text, at);
    if (end === undefined) continue;
    const after = text.slice(end);
    const isShared = SHARED_ROLE.test(keyword) && /(?<!\p{L})co$/u.test(text.slice(0, at));
    const cutsBefore = isWordCharacter(first) && isWordCharacter(text.charAt(at - 1)) && !isShared;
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
  isExcluded?: true;
}

export function judgeHeadline(rules: MatchRules, headline: string | null): Verdict {
  const text = comparable(headline ?? '');
  const occurs = (keyword: string): boolean => hasWholeWord(text, comparable(keyword));
  if (rules.exclude.some(occurs))
    return { score: 0, matched: [], follow: false, lead: false, isExcluded: true };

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
