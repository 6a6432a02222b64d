import { type Career, idsOf, textsOf, yearsOfExperience } from './career.js';
import { type MatchRules, PROFILE_PARTS, type ProfileRules, thresholdsOf } from './rules.js';
import { keywordsIn, wordsOf } from './words.js';

export const MATCH_REFUSALS = ['excluded', 'no_match', 'profile_mismatch'] as const;

export interface Verdict {
  /** The weights of the groups that match, and 1 for each thing that the profile rules found. */
  score: number;
  matched: string[];
  /** Whether the headline is good enough for a crawl to go through this person. */
  follow: boolean;
  /** Null if they pass. */
  refusal: (typeof MATCH_REFUSALS)[number] | null;
  /** The rules that they miss, by their paths, such as `groups.1` or `profile.skills`. */
  unmet: string[];
}

/** Without a profile, only the rules on the headline are judged. */
export type Judge = (headline: string | null, profile?: Career | null) => Verdict;

interface Outcome {
  path: string;
  found: string[];
}

export function profileJudgeOf(rules: ProfileRules, now: Date): (career: Career) => Outcome[] {
  const { minYears } = rules;
  const lists = PROFILE_PARTS.flatMap((part) => {
    const keywords = rules[part]?.map(wordsOf);
    return keywords ? [{ part, keywords }] : [];
  });
  return (career) => {
    const outcomes = lists.map(({ part, keywords }) => ({
      path: `profile.${part}`,
      found: keywordsIn([...textsOf(career, part), ...idsOf(career, part)].map(wordsOf), keywords),
    }));
    if (!minYears) return outcomes;
    const found = yearsOfExperience(career, now) >= minYears ? [`${minYears}+ years`] : [];
    return [...outcomes, { path: 'profile.minYears', found }];
  };
}

export const isMet = ({ found }: Outcome): boolean => found.length > 0;

export function judgeOf(rules: MatchRules, now: Date): Judge {
  const exclude = rules.exclude.map(wordsOf);
  const groups = rules.groups.map((group) => ({ ...group, keywords: group.keywords.map(wordsOf) }));
  const needed = thresholdsOf(rules);
  const judgeProfile = profileJudgeOf(rules.profile ?? {}, now);

  return (headline, profile) => {
    const texts = [wordsOf(headline ?? '')];
    if (keywordsIn(texts, exclude).length > 0)
      return { score: 0, matched: [], follow: false, refusal: 'excluded', unmet: ['exclude'] };

    const ofHeadline = groups.map(({ keywords, weight, required }, index) => ({
      path: `groups.${index}`,
      found: keywordsIn(texts, keywords),
      weight,
      required,
    }));
    const ofProfile = profile ? judgeProfile(profile) : [];
    const outcomes = [...ofHeadline, ...ofProfile];
    const headlineScore = ofHeadline.filter(isMet).reduce((sum, { weight }) => sum + weight, 0);
    const headlinePasses =
      headlineScore >= needed.lead && ofHeadline.every((group) => !group.required || isMet(group));
    const profileRefusal = ofProfile.every(isMet) ? null : 'profile_mismatch';
    return {
      score: headlineScore + ofProfile.flatMap(({ found }) => found).length,
      matched: [...new Set(outcomes.flatMap(({ found }) => found))],
      follow: headlineScore >= needed.follow,
      refusal: headlinePasses ? profileRefusal : 'no_match',
      unmet: outcomes.filter((outcome) => !isMet(outcome)).map(({ path }) => path),
    };
  };
}
