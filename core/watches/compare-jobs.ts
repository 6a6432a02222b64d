// The rule for whether a fresh profile shows a new main job. A wrong "congratulations" is worse than a late one, so in doubt it says no.
import { LEADING, seniorityOf } from '../dossiers/seniority.js';
import type { HeldJob, JobChange } from '../people/job-change.js';
import type { Position, Profile } from '../people/person.js';
import { employerOf, isSideRole, mainPosition } from '../wording/main-position.js';
import { plainWords } from '../wording/phrases.js';
import { isSameCompany, mayBeSameCompany } from '../wording/same-company.js';

type Career = Pick<Profile, 'positions' | 'headline' | 'incomplete'>;

/** What a read is compared with. It outlasts partial reads and the time between two jobs, which the stored profile does not. */
export interface KnownJobs {
  /** Between two jobs, it is the last one. */
  main: Position;
  /** The other positions that they held when `main` became known. */
  others: Position[];
}

/** A start date that moves by less than this was corrected. */
const MONTHS_OF_A_CORRECTION = 4;

/** How much later the second began. Null if either has no date. A year without a month stands for any of its months. */
function monthsBetween({ start: first }: Position, { start: second }: Position): number | null {
  if (!first || !second) return null;
  const months = first.month && second.month ? second.month - first.month : 0;
  return (second.year - first.year) * 12 + months;
}

const hasEmployer = ({ companyName, companyId }: Position): boolean => Boolean(companyName ?? companyId);

function hasOtherTitle(first: Position, second: Position): boolean {
  return (
    Boolean(first.title && second.title) && plainWords(first.title ?? '') !== plainWords(second.title ?? '')
  );
}

function hasSameEmployer(old: Position, fresh: Position): boolean {
  if (old.companyId && fresh.companyId) return isSameCompany(employerOf(old), employerOf(fresh));
  // Without both ids, only the start date shows that a company has been renamed.
  return mayBeSameCompany(employerOf(old), employerOf(fresh)) || monthsBetween(old, fresh) === 0;
}

/** Some people overwrite their title when they are promoted. Below the leading ranks, that cannot be told from a rewording. */
function hasOtherLeadingRank(old: Position, fresh: Position): boolean {
  const ranks = [seniorityOf(old.title), seniorityOf(fresh.title)];
  return ranks[0] !== ranks[1] && ranks.some((rank) => LEADING.includes(rank));
}

function isSameJob(old: Position, fresh: Position): boolean {
  if (!hasSameEmployer(old, fresh)) return false;
  if (!hasOtherTitle(old, fresh)) return true;
  return (monthsBetween(old, fresh) ?? 0) < MONTHS_OF_A_CORRECTION && !hasOtherLeadingRank(old, fresh);
}

/** Whether the profile lists this very job among the past ones, and has no present one like it. */
function hasEnded(job: Position, { positions }: Career): boolean {
  const alike = positions.filter(
    (one) => mayBeSameCompany(employerOf(job), employerOf(one)) && !hasOtherTitle(job, one),
  );
  return alike.every(({ current }) => !current) && alike.some((one) => (monthsBetween(job, one) ?? 0) === 0);
}

function isNewMainJob(job: Position, { main, others }: KnownJobs, isMainOver: boolean): boolean {
  if ((monthsBetween(main, job) ?? 0) < 0 || (isSideRole(job) && !isSideRole(main))) return false;
  // A new headline, or a response that lacks the main job, can bring another of their positions to the front.
  return isMainOver || !others.some((other) => isSameJob(other, job));
}

/** Null if the profile does not tell. */
export function knownJobsOf(career: Career): KnownJobs | null {
  if (career.incomplete.includes('positions')) return null;
  const main = mainPosition(career) ?? career.positions[0];
  if (!main || !hasEmployer(main)) return null;
  return { main, others: career.positions.filter((one) => one.current && one !== main) };
}

const heldJobOf = ({ title, companyName, companyId, start }: Position): HeldJob => ({
  title,
  companyName,
  companyId,
  start,
});

/** Gives what is known after a read, and the change that it shows, if any. */
export function compareJobs(
  known: KnownJobs | null,
  career: Career,
): { known: KnownJobs | null; change?: JobChange } {
  const fresh = knownJobsOf(career);
  if (!known) return { known: fresh };
  if (!fresh?.main.current) return { known };
  const isMainOver = hasEnded(known.main, career);
  if (!isMainOver && isSameJob(known.main, fresh.main)) return { known: { ...known, main: fresh.main } };
  if (!isNewMainJob(fresh.main, known, isMainOver)) return { known };
  return { known: fresh, change: { before: heldJobOf(known.main), after: heldJobOf(fresh.main) } };
}
