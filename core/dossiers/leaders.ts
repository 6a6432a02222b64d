import type { Company } from '../companies/company.js';
import type { Profile } from '../people/person.js';
import { companyKey } from '../wording/same-company.js';
import { seniorityOf } from './seniority.js';
import type { StaffRow } from './store/dossiers.js';
import { functionOf } from './titles.js';

export const classified = (title: string | null): Pick<StaffRow, 'title' | 'seniority' | 'jobFunction'> => ({
  title,
  seniority: seniorityOf(title),
  jobFunction: functionOf(title),
});

/** Someone has left only if they were not found in the search and their whole history shows no present role there. */
export function learntFrom(profile: Profile, leader: StaffRow, company: Company): Partial<StaffRow> {
  const role = profile.positions.find(
    ({ current, companyId, companyName }) =>
      current &&
      (companyId
        ? companyId === company.companyId
        : companyKey(companyName ?? '') === companyKey(company.name)),
  );
  if (role)
    return {
      standing: 'seen',
      degree: profile.degree ?? leader.degree,
      ...classified(role.title ?? leader.title),
    };
  const isCertain =
    leader.standing === 'not_seen' &&
    profile.positions.length > 0 &&
    !profile.incomplete.includes('positions');
  return isCertain ? { standing: 'left' } : {};
}

/** Whose profile to read next. The present leaders and the missing ones each get the limit. */
export function nextLeader(leaders: readonly StaffRow[], maxLeaders: number): StaffRow | undefined {
  const looked = (some: readonly StaffRow[]): number => some.filter(({ lookedUp }) => lookedUp).length;
  const nextOf = (some: readonly StaffRow[]): StaffRow | undefined =>
    looked(some) < maxLeaders ? some.find(({ lookedUp }) => !lookedUp) : undefined;
  if (looked(leaders) >= 2 * maxLeaders) return undefined;
  return (
    nextOf(leaders.filter(({ standing }) => standing === 'seen')) ??
    nextOf(leaders.filter(({ standing }) => standing !== 'seen'))
  );
}
