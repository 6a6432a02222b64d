// When a source may stop before its last page. One that has never reached the end may not, since everyone new could lie further on.
import { DAY } from '../time.js';

/** Says that a source was once read to its end for a list. */
export interface Mark {
  /** How many results LinkedIn counted at the last look. */
  total: number | null;
  readAt: Date;
}

/** How a run's pages have gone so far. */
export interface Streak {
  newcomers: number;
  pagesWithNobodyNew: number;
}

const PAGES_WITH_NOBODY_NEW = 2;
/** LinkedIn can rank someone new anywhere, so after this long a source reads every page again. */
const MARK_LASTS_MS = 28 * DAY;

export function afterPage(streak: Streak | undefined, newcomers: number): Streak {
  return {
    newcomers: (streak?.newcomers ?? 0) + newcomers,
    pagesWithNobodyNew: newcomers > 0 ? 0 : (streak?.pagesWithNobodyNew ?? 0) + 1,
  };
}

/** It goes on for as long as LinkedIn's count has grown by more people than it has found. */
export function mayStopEarly(streak: Streak, total: number | null, mark: Mark, now: Date): boolean {
  const growth = (total ?? 0) - (mark.total ?? total ?? 0);
  return (
    streak.pagesWithNobodyNew >= PAGES_WITH_NOBODY_NEW &&
    growth <= streak.newcomers &&
    now.getTime() - mark.readAt.getTime() < MARK_LASTS_MS
  );
}
