import { counted } from '../text.js';
import { type LeftOut, leftOutByEarlyStop, leftOutByLimit, leftOutIfAny } from './left-out.js';
import { type Missing, missingIfAny } from './missing.js';

/** How one page, or a run of pages, compares with LinkedIn's own count. */
export interface Coverage {
  from: number;
  /** Null once LinkedIn has no more. */
  to: number | null;
  total: number | null;
  /** Rows that came, the anonymous and the unreadable among them. */
  given: number;
  unreadable: number;
  /** Pages that look like those of an account past its monthly allowance. */
  cutPages?: number;
}

export function joinCoverage(before: Coverage | undefined, page: Coverage): Coverage {
  if (!before) return page;
  return {
    from: before.from,
    to: page.to,
    total: before.total ?? page.total,
    given: before.given + page.given,
    unreadable: before.unreadable + page.unreadable,
    cutPages: (before.cutPages ?? 0) + (page.cutPages ?? 0),
  };
}

/** LinkedIn's counts are estimates, and include members whom it does not show. */
export const comesNear = (given: number, promised: number): boolean =>
  given >= 0.8 * promised || promised - given <= 2;

/** How many rows LinkedIn's count promises. */
export function promisedBy({ from, to, total }: Coverage, ceiling = Infinity): number {
  return Math.min(total ?? 0, to ?? Infinity, ceiling) - from;
}

/** Whether a page is empty, or has clearly fewer rows than LinkedIn counts. Without a count, a full page is expected. */
export function isShortPage(coverage: Coverage, count: number, ceiling: number): boolean {
  const expected = coverage.total === null ? count : Math.min(count, promisedBy(coverage, ceiling));
  return coverage.given === 0 || !comesNear(coverage.given, expected);
}

/**
 * For a list that LinkedIn counts. A cursor is given out only while the count promises more, so an empty page that has lost the
 * count is not the end.
 */
export function missingIfEndedEarly({ from, given, total }: Coverage, things: string): Missing[] {
  if (from === 0 || given > 0 || (total ?? 0) > from) return [];
  const message = `LinkedIn returned an empty page, so more ${things} may be missing. Request this page again later.`;
  return [{ reason: 'withheld', message }];
}

/** `things` is a plural, such as "hits". */
export function missingFrom(coverage: Coverage | undefined, things: string, ceiling = Infinity): Missing[] {
  if (!coverage) return [];
  const { to, total, given, unreadable, cutPages } = coverage;
  const promised = promisedBy(coverage, ceiling);
  const beyond = to === null ? Math.max(0, (total ?? 0) - ceiling) : 0;
  return [
    ...missingIfAny(
      cutPages,
      'cut_short',
      "LinkedIn gave three hits or fewer on # of the pages, as it does past the account's monthly search limit.",
    ),
    ...missingIfAny(
      comesNear(given, promised) ? 0 : promised - given,
      'withheld',
      `LinkedIn counts # more ${things} than it gave.`,
    ),
    ...missingIfAny(unreadable, 'unreadable', `# of the ${things} came in a form that could not be read.`),
    ...missingIfAny(
      beyond,
      'ceiling',
      `About # more ${things} lie past the last that LinkedIn serves. Narrow the search.`,
    ),
  ];
}

/** How far a search that fills a list has come. */
export interface SearchTally {
  coverage?: Coverage;
  anonymous?: number;
  stoppedEarly?: boolean;
}

/**
 * Accounts for the difference between LinkedIn's count and the people whom a search has met, apart from what is `missing`. `limit`
 * is set if the search has reached it.
 */
export function leftOutOfSearch(
  { coverage, anonymous = 0, stoppedEarly }: SearchTally,
  { met, limit, missing }: { met: number; limit: number | null; missing: readonly Missing[] },
): LeftOut[] {
  if (!coverage) return [];
  const { to, total, given, unreadable } = coverage;
  const known = total ?? (to === null ? given : null);
  const rest = known === null ? null : known - met - anonymous - unreadable;
  const isExplained = missing.some(({ reason }) => reason !== 'unreadable');

  function leftOutOfRest(): LeftOut[] {
    if (stoppedEarly) return [leftOutByEarlyStop(rest && Math.max(0, rest))];
    if (limit !== null) return leftOutByLimit(counted(limit, 'person', 'people'), rest);
    return leftOutIfAny(isExplained ? 0 : (rest ?? 0), 'not_shown');
  }
  return [...leftOutOfRest(), ...leftOutIfAny(anonymous, 'anonymous')];
}
