import { DateTime } from 'luxon';
import type { PacedAccount } from './budget.js';
import { CLOSING_MARGIN_MS, localTime } from './calendar.js';
import { holidaysIn } from './holidays.js';

type Calendar = Pick<PacedAccount, 'pace' | 'timeZone'>;

/** If `at` is on a day off or a holiday, when that ends. */
function endOfDaysOff({ pace: { daysOff, holidays }, timeZone }: Calendar, at: number): number | null {
  if (daysOff.length === 0 && !holidays) return null;
  const day = localTime(at, timeZone);
  const date = day.toISODate() ?? '';
  const stretch = daysOff
    .map((off) => (typeof off === 'string' ? { from: off, to: off } : off))
    .find(({ from, to }) => from <= date && date <= to);
  if (stretch) return DateTime.fromISO(stretch.to, { zone: day.zone }).endOf('day').toMillis() + 1;
  return holidays && holidaysIn(holidays, day.year).has(date) ? day.endOf('day').toMillis() + 1 : null;
}

export function isDayOff(account: Calendar, at: number): boolean {
  return endOfDaysOff(account, at) !== null;
}

/** When work may go on, if a step that began at `at` could run on a day off. */
export function backAtWork(account: Calendar, at: number): number | null {
  return endOfDaysOff(account, at) ?? endOfDaysOff(account, at + CLOSING_MARGIN_MS);
}
