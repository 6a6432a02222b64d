import type { Budget } from '../../core/pacing/budget.js';
import { SEARCH_CEILING } from '../../core/people/people-search.js';
import { type Coverage, isShortPage } from '../../core/results/coverage.js';
import type { LinkedIn } from '../../linkedin/provider.js';
import { optional } from '../../linkedin/strategies.js';
import { type Spender, spendIfLeft } from '../jobs/extra-spend.js';

export interface DirectRead extends Spender {
  linkedin: LinkedIn;
  budget: Budget | 'other';
}

/**
 * Asks once more for a page that is empty or short, and returns the fuller response. The repeat spends the budget again. It stays in
 * the same step, because the gap before a new turn would outlast the caller's wait.
 */
export async function readWholePage<Page extends { coverage: Coverage }>(
  { linkedin, budget, ...spender }: DirectRead,
  count: number,
  read: () => Promise<Page>,
): Promise<Page> {
  const first = await read();
  if (!isShortPage(first.coverage, count, SEARCH_CEILING)) return first;
  if (budget !== 'other' && !(await spendIfLeft(spender, budget, 'repeat'))) return first;
  await linkedin.waitBeforeRetry();
  const second = await optional(read());
  return second && second.coverage.given > first.coverage.given ? second : first;
}
