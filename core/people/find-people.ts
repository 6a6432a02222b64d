import { z } from 'zod';
import type { Db } from '../store/database.js';
import type { Page, PageQuery } from '../store/paging.js';
import { isMet, profileJudgeOf } from './match/judge.js';
import { hasProfileRules, LONGEST_KEYWORD, MOST_YEARS, withPageLinks } from './match/rules.js';
import { remarksQuery } from './remarks.js';
import { personSearchSchema } from './search/person-search.js';
import { findProfiles } from './store/profiles.js';
import { type ListedPerson, listCandidates } from './store/search.js';

const MOST_VALUES = 20;
const CANDIDATES_PER_LOOK = 200;

const keyword = z.string().trim().min(1).max(LONGEST_KEYWORD);
const keywords = z.preprocess((given) => [given].flat(), z.array(keyword).max(MOST_VALUES)).optional();

export const peopleQuery = {
  q: personSearchSchema.describe(
    'A name in any usual spelling, a profile URL, id or email, or words of the headline, location, skills, jobs or schools.',
  ),
  skill: keywords.describe('Matches any of these skills, as whole words in a stored profile.'),
  title: keywords.describe('Matches the title of any past or present job.'),
  company: withPageLinks('companies', keywords)
    .optional()
    .describe('Matches the company of any past or present job, by its name, id or page URL.'),
  school: withPageLinks('schools', keywords).optional().describe('Matches the name of any school.'),
  minYears: z.coerce.number().min(0).max(MOST_YEARS).optional().describe('The minimum years of experience.'),
  location: keyword.optional().describe('Words in their location.'),
  contacted: z.stringbool().optional().describe('Whether any account has invited or messaged them.'),
  hasProfile: z.stringbool().optional().describe('Whether their profile has been read.'),
  ...remarksQuery,
};
export type PeopleQuery = z.infer<z.ZodObject<typeof peopleQuery>> & { listId?: string };

/** Postgres finds those who may match the profile filters, and the rules that crawls use then decide, so that the two always agree. */
export async function findPeople(
  db: Db,
  tenantId: string,
  { skill, title, company, school, minYears, ...filter }: PeopleQuery,
  { limit, cursor }: PageQuery,
  now: Date,
): Promise<Page<ListedPerson>> {
  const profile = {
    skills: skill,
    titles: title,
    companies: company,
    schools: school,
    minYears: minYears || undefined,
  };
  if (!hasProfileRules({ profile })) return listCandidates(db, tenantId, filter, { limit, cursor });

  const judge = profileJudgeOf(profile, now);
  const found: ListedPerson[] = [];
  const look = { limit: Math.max(limit + 1, CANDIDATES_PER_LOOK), cursor };
  for (;;) {
    const { rows, nextCursor } = await listCandidates(
      db,
      tenantId,
      { ...filter, mayMeet: { ...profile, now } },
      look,
    );
    const profiles = await findProfiles(
      db,
      rows.map(({ id }) => id),
    );
    for (const person of rows) {
      const career = profiles.get(person.id);
      if (career && judge(career).every(isMet)) found.push(person);
    }
    if (found.length > limit)
      return { rows: found.slice(0, limit), nextCursor: String(found[limit - 1]?.seq) };
    if (!nextCursor) return { rows: found, nextCursor };
    look.cursor = Number(nextCursor);
  }
}
