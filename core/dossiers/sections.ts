// How far each section of a dossier was read, and the sentence that says so.
import { missingOfJobs } from '../companies/company.js';
import { comesNear, missingFrom } from '../results/coverage.js';
import { type Missing, missingIfAny } from '../results/missing.js';
import { counted } from '../text.js';
import { type CensusTotals, nextSlice, totalsOf } from './census.js';
import type { Findings, Section } from './dossier.js';
import { number } from './wording.js';

export const SKIPPED: Section = { status: 'skipped', basis: 'A quick dossier does not read this.' };
const PENDING: Section = { status: 'pending', basis: 'Not read yet.' };

export const plural = (count: number, noun: string): string => counted(count, noun, `${noun}s`);
export const isWhole = ({ status }: Section): boolean => status === 'complete' || status === 'empty';
export const wasRead = (section: Section): boolean => isWhole(section) || section.status === 'partial';

const failed = (why: string): Section => ({ status: 'failed', basis: `Could not be read. ${why}` });
const sentences = (missing: Missing[]): string => missing.map(({ message }) => ` ${message}`).join('');

/** A search can give all that it counts, and still show little of the company. */
function missingOfStaff(
  { listed, anonymous, missing }: CensusTotals,
  visible: number,
  staffCount: number,
): Missing[] {
  if (missing.length > 0) return missing;
  if (!comesNear(listed, staffCount) || listed === 0)
    return missingIfAny(staffCount - listed, 'withheld', "The company's page counts # more than the search.");
  const seesFew = visible === 0 || anonymous > visible;
  return missingIfAny(
    seesFew ? listed - visible : 0,
    'withheld',
    'LinkedIn hides # of them from this account.',
  );
}

export function peopleSection(
  { census, errors, company }: Findings,
  visible: number,
): Section & Pick<CensusTotals, 'listed' | 'anonymous'> {
  const staffCount = company?.staffCount ?? null;
  const totals = totalsOf(census, visible, staffCount);
  const { listed, anonymous } = totals;
  if (census.pages === 0 && !errors.people) return { ...PENDING, listed, anonymous };
  const hidden = anonymous > 0 ? `; ${number(anonymous)} more are shown only as "LinkedIn Member"` : '';
  const seen = `${number(visible)} visible of about ${number(Math.max(listed, staffCount ?? 0))}${hidden}.`;
  if (errors.people) {
    const basis = `${seen} The search failed: ${errors.people}`;
    return { status: visible === 0 ? 'failed' : 'partial', basis, listed, anonymous };
  }
  const missing = missingOfStaff(totals, visible, staffCount ?? 0);
  const status = missing.length > 0 ? 'partial' : visible > 0 ? 'complete' : 'empty';
  return { status, basis: seen + sentences(missing), listed, anonymous };
}

/** The first two degrees are searched first, so they can be whole in a search that was cut short. */
export function sawFirstTwoDegrees({ census, errors, company }: Findings, listed: number): boolean {
  const staffCount = company?.staffCount ?? 0;
  const isTrusted = nextSlice(census) !== undefined || (listed > 0 && comesNear(listed, staffCount));
  const areRead = census.slices.every(
    ({ network, start, coverage }) =>
      network === 'O' || (start === null && missingFrom(coverage, 'people').length === 0),
  );
  return areRead && isTrusted && !errors.people;
}

/** A section that is drawn from the people is no better than they are. */
export function derivedSection(people: Section, count: number, basis: string): Section {
  if (!wasRead(people)) return { status: people.status, basis: people.basis };
  return { status: people.status === 'partial' ? 'partial' : count > 0 ? 'complete' : 'empty', basis };
}

export function jobsSection({ openings, errors }: Findings): Section & { total: number } {
  const { items, nextStart } = openings;
  const total = Math.max(openings.total ?? 0, items.length);
  if (nextStart === 0) return { ...(errors.jobs ? failed(errors.jobs) : PENDING), total };
  const missing = missingOfJobs(openings);
  if (nextStart === null && !errors.jobs && missing.length === 0) {
    const basis = `${plural(items.length, 'opening')} on LinkedIn.`;
    return { status: items.length > 0 ? 'complete' : 'empty', basis, total };
  }
  const why = sentences(missing) + (errors.jobs ? ` ${errors.jobs}` : '');
  return {
    status: 'partial',
    basis: `${number(items.length)} of about ${plural(total, 'opening')}.${why}`,
    total,
  };
}

export function postsSection({ posts, errors }: Findings): Section {
  if (!posts) return errors.posts ? failed(errors.posts) : PENDING;
  return posts.length > 0
    ? { status: 'complete', basis: `The latest ${plural(posts.length, 'post')}.` }
    : { status: 'empty', basis: 'The page shows no posts.' };
}
