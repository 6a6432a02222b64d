import type { Position, Profile } from '../person.js';
import { PROFILE_PARTS, type ProfilePart } from './rules.js';
import { wordsOf } from './words.js';

/** What profile rules look at. */
export type Career = Pick<Profile, 'skills' | 'positions' | 'educations'>;

const TEXTS_OF: Record<ProfilePart, (career: Career) => (string | null)[]> = {
  skills: ({ skills }) => skills.map(({ name }) => name),
  titles: ({ positions }) => positions.map(({ title }) => title),
  companies: ({ positions }) => positions.map(({ companyName }) => companyName),
  schools: ({ educations }) => educations.map(({ schoolName }) => schoolName),
};

export function textsOf(career: Career, part: ProfilePart): string[] {
  return TEXTS_OF[part](career).filter((text) => text !== null);
}

/** A rule can name an employer by its id. */
export function idsOf({ positions }: Career, part: ProfilePart): string[] {
  return part === 'companies' ? positions.flatMap(({ companyId }) => companyId ?? []) : [];
}

/** Every skill, title, company and school, folded and without its gaps, so that Postgres can find all who may match a keyword. */
export function searchTextOfCareer(career: Career): string {
  const texts = PROFILE_PARTS.flatMap((part) => textsOf(career, part));
  return [...new Set(texts.map((text) => wordsOf(text).gapless))].join(' ');
}

/** A position's first month and the month after its last, counted from the year 0. A year without a month counts from its January. */
function monthsOf({ start, end, current }: Position, thisMonth: number): [from: number, to: number][] {
  if (!start || (!end && !current)) return [];
  const from = start.year * 12 + (start.month ?? 1) - 1;
  const to = end ? end.year * 12 + (end.month ?? 0) : thisMonth;
  return [[from, Math.min(to, thisMonth)]];
}

/** The time in which someone had a position. Overlapping positions count once, and gaps do not count. */
export function yearsOfExperience({ positions }: Pick<Career, 'positions'>, now: Date): number {
  const thisMonth = now.getUTCFullYear() * 12 + now.getUTCMonth();
  const spans = positions.flatMap((position) => monthsOf(position, thisMonth));
  let months = 0;
  let countedTo = 0;
  for (const [from, to] of spans.sort(([first], [second]) => first - second)) {
    months += Math.max(0, to - Math.max(from, countedTo));
    countedTo = Math.max(countedTo, to);
  }
  return months / 12;
}
