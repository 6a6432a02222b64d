import { DateTime } from 'luxon';

/** LinkedIn's monthly allowance of people searches returns at midnight Pacific time on the 1st. */
export function searchAllowanceReturnsAt(now: number): number {
  return DateTime.fromMillis(now, { zone: 'America/Los_Angeles' })
    .startOf('month')
    .plus({ months: 1 })
    .toMillis();
}
