import type { Company } from '../companies/company.js';
import type { Profile } from '../people/person.js';
import { companyKey } from '../wording/same-company.js';
import { seniorityOf } from './seniority.js';
import { isLeader } from './staff.js';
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
      isTitleConfirmed: role.title !== null,
    };
  const isCertain =
    leader.standing === 'not_seen' &&
    profile.positions.length > 0 &&
    !profile.incomplete.includes('positions');
  return isCertain ? { standing: 'left' } : {};
}

/** An earlier leader whom the search did not show as a leader. Only their profile can tell what happened. */
const isInDoubt = (row: StaffRow): boolean => row.standing !== 'seen' || (row.wasLeader && !isLeader(row));

/** Whose profile to read next. The present leaders and those in doubt each get the limit. */
export function nextLeader(leaders: readonly StaffRow[], maxLeaders: number): StaffRow | undefined {
  const looked = (some: readonly StaffRow[]): number => some.filter(({ lookedUp }) => lookedUp).length;
  const nextOf = (some: readonly StaffRow[]): StaffRow | undefined =>
    looked(some) < maxLeaders ? some.find(({ lookedUp }) => !lookedUp) : undefined;
  if (looked(leaders) >= 2 * maxLeaders) return undefined;
  return nextOf(leaders.filter((row) => !isInDoubt(row))) ?? nextOf(leaders.filter(isInDoubt));
}

/** The second-degree leaders whose shared connections the limit still allows to be looked up, the most senior first. */
export function distantLeaders(leaders: readonly StaffRow[], maxSearches: number): StaffRow[] {
  if (leaders.filter(({ introducersSearched }) => introducersSearched).length >= maxSearches) return [];
  return leaders.filter(
    (row) => row.standing === 'seen' && row.degree === 2 && isLeader(row) && !row.introducersSearched,
  );
}
