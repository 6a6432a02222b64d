import { type MatchRules, PROFILE_PARTS, type ProfilePart } from './rules.js';

export const PART_LABELS: Record<ProfilePart, string> = {
  skills: 'Skill',
  titles: 'Title',
  companies: 'Company',
  schools: 'School',
};

const KEYWORDS_SHOWN = 5;

function anyOf(keywords: readonly string[]): string {
  const rest = keywords.length - KEYWORDS_SHOWN;
  return [...keywords.slice(0, KEYWORDS_SHOWN), ...(rest > 0 ? [`${rest} more`] : [])].join(' or ');
}

/** Each rule in words, such as "Skill: Python or Go", by the path that a verdict's `unmet` gives for it. */
export function describeRules({ groups, exclude, profile = {} }: MatchRules): Map<string, string> {
  const words = new Map(
    groups.map(({ name, keywords }, index) => [`groups.${index}`, `Headline: ${name || anyOf(keywords)}`]),
  );
  if (exclude.length > 0) words.set('exclude', `Headline without: ${anyOf(exclude)}`);
  for (const part of PROFILE_PARTS) {
    const keywords = profile[part];
    if (keywords) words.set(`profile.${part}`, `${PART_LABELS[part]}: ${anyOf(keywords)}`);
  }
  if (profile.minYears) words.set('profile.minYears', `Experience: ${profile.minYears}+ years`);
  return words;
}
