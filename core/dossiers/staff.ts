import type { Member } from './dossier.js';
import { LEADING, SENIORITIES } from './seniority.js';

/** What one dossier knew of a person's place in the company. */
export interface Sighting extends Pick<Member, 'title' | 'seniority' | 'function'> {
  standing: 'seen' | 'not_seen' | 'left';
  /** The title in their headline, which `title` is too unless their profile was read. */
  headlineTitle: string | null;
  isTitleConfirmed: boolean;
}

export interface Staff extends Member, Sighting {
  lookedUp: boolean;
  introducersSearched: boolean;
}

export const isLeader = ({ seniority }: Pick<Member, 'seniority'>): boolean => LEADING.includes(seniority);
export const rankOf = ({ seniority }: Pick<Member, 'seniority'>): number => SENIORITIES.indexOf(seniority);

/** The people who are at the company, the most senior first. */
export function presentStaff(staff: readonly Staff[]): Staff[] {
  return staff
    .filter(({ standing }) => standing === 'seen')
    .sort((first, second) => rankOf(first) - rankOf(second));
}

/** Leaves out what only Andante needs. */
export function memberOf(staff: Staff): Member {
  const { standing, headlineTitle, isTitleConfirmed, lookedUp, introducersSearched, ...member } = staff;
  return member;
}
