import type { Hold } from '../jobs/waiting.js';
import { DAY, HOUR } from '../time.js';
import { localDay } from './calendar.js';
import { type Caps, mapCaps, type Pace } from './pace.js';

export const DAILY_CAP_OF = {
  profile: 'profilesPerDay',
  search: 'searchPagesPerDay',
  invitation: 'invitationsPerDay',
  message: 'messagesPerDay',
  engagement: 'engagementsPerDay',
} as const satisfies Record<string, keyof Caps>;

export type Budget = keyof typeof DAILY_CAP_OF;

/** Seven local days last an hour longer when the clocks go back. */
export const WEEK_MS = 7 * DAY + HOUR;
const WARM_UP_DAYS = 21;

export interface PacedAccount {
  pace: Pace;
  timeZone: string;
  /** When it was first connected. Warm-up counts from here. */
  createdAt: Date;
}

/** What is already spent of one budget. */
export interface Spending {
  today: number;
  todayByCampaign: number;
  /** The part of `today` that was spent since the account's own midnight, and when the rest stops counting. */
  sinceMidnight?: number;
  countsUntil?: number;
  /** Only for invitations: the times of those within the last week, oldest first, and how many may be pending. */
  week: number[];
  pendingInvitations: number;
}

/** The share of each cap that holds on the local day of `at`. */
export function warmUpShare({ pace, timeZone, createdAt }: PacedAccount, at: number): number {
  if (!pace.warmUp) return 1;
  const firstDay = localDay(createdAt.getTime(), timeZone).start;
  const days = Math.max(0, Math.round((localDay(at, timeZone).start - firstDay) / DAY));
  return Math.min(1, 0.25 + (0.75 * days) / WARM_UP_DAYS);
}

export function capsOn(account: PacedAccount, at: number): Caps {
  const share = warmUpShare(account, at);
  return mapCaps(account.pace.caps, (cap) => Math.min(cap, Math.max(1, Math.floor(cap * share))));
}

/** How many more uses of a budget its caps allow on the local day of `at`. */
export function budgetLeft(account: PacedAccount, budget: Budget, spent: Spending, at: number): number {
  const caps = capsOn(account, at);
  const limits = [caps[DAILY_CAP_OF[budget]] - spent.today];
  if (budget === 'invitation') {
    const weekStart = localDay(at, account.timeZone).end - WEEK_MS;
    limits.push(caps.invitationsPerWeek - spent.week.filter((sentAt) => sentAt > weekStart).length);
    limits.push(caps.pendingInvitations - spent.pendingInvitations);
  }
  return Math.max(0, Math.min(...limits));
}

/** The caps that one more use of the budget would break, each with the time at which it may open. */
export function budgetHolds(
  account: PacedAccount,
  { budget, spent, campaignLimit }: { budget: Budget; spent: Spending; campaignLimit?: number },
  now: number,
): Hold[] {
  const caps = capsOn(account, now);
  const tomorrow = localDay(now, account.timeZone).end;
  const dailyCap = caps[DAILY_CAP_OF[budget]];
  const holds: Hold[] = [];
  const { sinceMidnight = spent.today, countsUntil = 0 } = spent;
  const opensAt = sinceMidnight < dailyCap ? countsUntil : Math.max(tomorrow, countsUntil);
  if (spent.today >= dailyCap) holds.push({ reason: 'daily_cap', until: dailyCap === 0 ? null : opensAt });
  if (campaignLimit !== undefined && spent.todayByCampaign >= campaignLimit) {
    holds.push({ reason: 'campaign_limit', until: tomorrow });
  }
  if (budget !== 'invitation') return holds;

  // While the account warms up, tomorrow's higher cap may make room sooner.
  const raisedAt = warmUpShare(account, now) < 1 ? tomorrow : null;
  if (spent.week.length >= caps.invitationsPerWeek) {
    const oldestCounted = spent.week[spent.week.length - caps.invitationsPerWeek];
    const until =
      oldestCounted === undefined ? null : Math.min(oldestCounted + WEEK_MS, raisedAt ?? Infinity);
    holds.push({ reason: 'weekly_cap', until });
  }
  if (spent.pendingInvitations >= caps.pendingInvitations)
    holds.push({ reason: 'pending_cap', until: tomorrow });
  return holds;
}
