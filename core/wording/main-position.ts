import type { Position, Profile } from '../people/person.js';
import { foldText } from '../text.js';
import { cleanCompany } from './company.js';
import { rolesIn } from './headline.js';
import { plainWords } from './phrases.js';
import { type CompanyNames, mayBeSameCompany } from './same-company.js';
import { SIDE_ROLE } from './vocabulary/job-words.js';

export function employerOf({
  companyName,
  companyId,
}: Pick<Position, 'companyName' | 'companyId'>): CompanyNames {
  return { names: [companyName], id: companyId };
}

export function isSideRole({ title, employmentType }: Position): boolean {
  return [title, employmentType].some((text) => SIDE_ROLE.test(foldText(text ?? '')));
}

/** Of the present positions, the job that the headline names, and never a seat on a board or the like before a job. */
export function mainPosition(
  profile: Pick<Profile, 'positions' | 'headline'> | null | undefined,
): Position | undefined {
  const present = profile?.positions.filter(({ current }) => current) ?? [];
  if (present.length < 2) return present[0];
  const jobs = present.every(isSideRole) ? present : present.filter((position) => !isSideRole(position));
  const roles = rolesIn(profile?.headline);
  const hasTitle = ({ title }: Position): boolean =>
    roles.some((role) => plainWords(role.title ?? '') === plainWords(title ?? '-'));
  for (const { employer, guess, title } of roles) {
    const there = jobs.filter((job) =>
      mayBeSameCompany({ names: [employer ?? guess ?? title] }, employerOf(job)),
    );
    if (there.length > 0) return there.find(hasTitle) ?? there[0];
  }
  const said = ` ${plainWords(roles.map(({ title }) => title).join(' '))} `;
  const isMentioned = ({ companyName }: Position): boolean =>
    said.includes(` ${plainWords(cleanCompany(companyName) ?? '-')} `);
  return (
    jobs.find(isMentioned) ??
    jobs.find(hasTitle) ??
    jobs.find(({ companyName }) => cleanCompany(companyName)) ??
    jobs[0]
  );
}
