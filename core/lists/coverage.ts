import { type Missing, missingIfAny } from '../jobs/missing.js';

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
export const comesNear = (given: number, counted: number): boolean =>
  given >= 0.8 * counted || counted - given <= 2;

/** How many rows LinkedIn's count promises. */
export function promisedBy({ from, to, total }: Coverage, ceiling = Infinity): number {
  return Math.min(total ?? 0, to ?? Infinity, ceiling) - from;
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
