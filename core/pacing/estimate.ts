import { DAY, MINUTE, SECOND } from '../time.js';
import { capsOn, type PacedAccount } from './budget.js';
import { localDay, nextWorkingSpan } from './calendar.js';
import { DAYS_OFF_FORESEEN, isDayOff } from './days-off.js';
import type { CampaignPace, Gap, Pace } from './pace.js';

export interface ProfileWork {
  remaining: number;
  /** The earliest time for the next read. */
  from: number;
  /** Reads that the account has already made on the day of `from`. */
  spent: number;
  /** Campaigns that share the account's budget, this one included. */
  sharers: number;
  campaign: CampaignPace;
}

const TYPICAL_STEP_MS = 200;
/** Past warm-up every week is alike, so later weeks are multiplied out and not walked. */
const DAYS_WALKED = 28;

export function meanMs(gap: Gap): number {
  const weight = gap.reduce((sum, band) => sum + band.weight, 0);
  const total = gap.reduce((sum, band) => sum + (band.weight * (band.minSeconds + band.maxSeconds)) / 2, 0);
  return (total / weight) * SECOND;
}

function meanStepMs({ gaps, breaks }: Pace): number {
  const breakShareMs = breaks
    ? ((breaks.shortMinutes.min + breaks.shortMinutes.max) * MINUTE) /
      (breaks.shortAfterActions.min + breaks.shortAfterActions.max)
    : 0;
  return TYPICAL_STEP_MS + meanMs(gaps.profile) + breakShareMs;
}

/** Passes over the whole weeks from `from` on that leave work to do, each with the reads of `week` but for its days off. */
function skipWeeks(
  account: PacedAccount,
  week: readonly number[],
  { from, remaining }: Pick<ProfileWork, 'from' | 'remaining'>,
): Pick<ProfileWork, 'from' | 'remaining'> {
  const weekly = week.reduce((sum, reads) => sum + reads, 0);
  const noonOf = (day: number): number => from + (day + 0.5) * DAY;
  let [days, left] = [0, remaining];
  for (; left > weekly && days < DAYS_OFF_FORESEEN; days += 7)
    for (const [day, reads] of week.entries()) left -= isDayOff(account, noonOf(days + day)) ? 0 : reads;
  const weeks = Math.max(0, Math.ceil(left / weekly) - 1);
  return {
    from: localDay(noonOf(days + weeks * 7), account.timeZone).start,
    remaining: left - weeks * weekly,
  };
}

/** When a run of profile reads should end at the account's pace; null if that pace allows none. */
export function estimateFinish(account: PacedAccount, work: ProfileWork): number | null {
  const { campaign, sharers } = work;
  const stepMs = Math.max(meanStepMs(account.pace) * sharers, (campaign.minGapSeconds ?? 0) * SECOND);
  const hours = [account.pace.workingHours, campaign.workingHours];
  /** What each day would allow, were it no day off. */
  const readsByDay: number[] = [];
  let { remaining, from: at } = work;
  for (;;) {
    const [dayEnd, isOff] = [localDay(at, account.timeZone).end, isDayOff(account, at)];
    const left = capsOn(account, at).profilesPerDay - (readsByDay.length === 0 ? work.spent : 0);
    const allowed = Math.min(Math.max(0, left) / sharers, campaign.dailyLimit ?? Infinity);
    let reads = 0;
    while (at < dayEnd) {
      const span = nextWorkingSpan(at, hours, account.timeZone);
      if (!span || span.start >= dayEnd) break;
      at = Math.min(span.end, dayEnd);
      const fitting = Math.min(allowed - reads, (at - span.start) / stepMs);
      if (!isOff && remaining - reads <= fitting) return Math.ceil(span.start + (remaining - reads) * stepMs);
      reads += fitting;
    }
    if (!isOff) remaining -= reads;
    at = dayEnd;
    if (readsByDay.push(reads) === DAYS_WALKED) {
      const week = readsByDay.slice(-7);
      if (week.every((count) => count === 0)) return null;
      ({ from: at, remaining } = skipWeeks(account, week, { from: at, remaining }));
    }
  }
}
