// How many of today's profile reads background work must leave for outreach.
import type { Hold } from '../jobs/waiting.js';
import { type Budget, capsOn, DAILY_CAP_OF, type PacedAccount } from '../pacing/budget.js';
import { localDay, nextWorkingSpan, type Span } from '../pacing/calendar.js';
import type { CampaignPace } from '../pacing/pace.js';
import { meanWriteMs } from '../pacing/step-time.js';
import { MINUTE } from '../time.js';

/** What a campaign expects to read for the leads that it has yet to begin on one account. */
export interface ReadClaim {
  leads: number;
  readsPerLead: number;
  /** The budget of a lead's first approach, which limits how many leads a day can serve. */
  budget: Budget;
  /** The sequence waits between the read and the approach, so today's reads serve another day's budget. */
  readsAhead: boolean;
  pace: CampaignPace;
}

export interface Reads {
  /** Each with the reads that its campaign has made today. */
  claims: readonly (ReadClaim & { readToday: number })[];
  /** What is left today of each budget that a claim names. */
  left: Partial<Record<Budget, number>>;
}

const LAST_STRETCH_MS = 30 * MINUTE;
const FEWEST_SPARE_LEADS = 3;
/**
 * Each approach lowers the reserve a moment before the next leads are read. A held job would wake for those reads and then lose
 * them, so it stays held until more than this many are free.
 */
const SWING_READS = 4;

/** Some leads turn out to be hidden, banned or connected, so it takes more leads than this number of approaches. */
export function withSpareLeads(approaches: number): number {
  return approaches + Math.max(FEWEST_SPARE_LEADS, Math.ceil(approaches / 4));
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, one) => total + one, 0);

/** The claims are all for one budget, which they share. */
function readsFor(claims: Reads['claims'], approaches: number): number {
  if (claims.length === 0 || approaches === 0) return 0;
  const possible = sum(claims.map(({ pace }) => pace.dailyLimit ?? Infinity));
  const readsPerLead = Math.max(...claims.map((claim) => claim.readsPerLead));
  const made = sum(claims.map((claim) => (claim.readsAhead ? claim.readToday : 0)));
  const wanted = withSpareLeads(Math.min(approaches, possible)) * readsPerLead - made;
  return Math.max(0, Math.min(wanted, sum(claims.map((claim) => claim.leads * claim.readsPerLead))));
}

export function reservedReads(account: PacedAccount, { claims, left }: Reads, now: number): number {
  const { pace, timeZone } = account;
  const today = claims.filter((claim) => {
    const span = nextWorkingSpan(now, [pace.workingHours, claim.pace.workingHours], timeZone);
    const hasReachedLimit = claim.readToday >= (claim.pace.dailyLimit ?? Infinity);
    return span !== null && span.start < localDay(now, timeZone).end && !hasReachedLimit;
  });
  const caps = capsOn(account, now);
  return sum(
    [...new Set(today.map(({ budget }) => budget))].map((budget) => {
      const sharing = today.filter((claim) => claim.budget === budget);
      const ahead = sharing.filter(({ readsAhead }) => readsAhead);
      const atOnce = sharing.filter(({ readsAhead }) => !readsAhead);
      return readsFor(ahead, caps[DAILY_CAP_OF[budget]]) + readsFor(atOnce, left[budget] ?? 0);
    }),
  );
}

/** When the last stretch of the day's working time begins. */
function lastStretchOf({ pace, timeZone }: PacedAccount, day: Span): number {
  let start = day.end;
  for (let at = day.start; at < day.end; ) {
    const span = nextWorkingSpan(at, [pace.workingHours], timeZone);
    if (!span || span.start >= day.end) break;
    at = Math.min(span.end, day.end);
    start = at - Math.min(LAST_STRETCH_MS, Math.floor((at - span.start) / 4));
  }
  return start;
}

interface BackgroundRead {
  left: number;
  reserved: number;
  lastTurnAt: number;
  /** The job is already waiting for this reason. */
  wasHeld: boolean;
}

/**
 * Holds a background read that would take one of the reserved reads. Near the end of the working day, outreach keeps only what it
 * can still use, and a job that has had no turn all day may take one in any case.
 */
export function reserveHolds(
  account: PacedAccount,
  { left, reserved, lastTurnAt, wasHeld }: BackgroundRead,
  now: number,
): Hold[] {
  const kept = wasHeld && reserved > 0 ? reserved + SWING_READS : reserved;
  if (left === 0 || left > kept) return [];
  const day = localDay(now, account.timeZone);
  const lastStretch = lastStretchOf(account, day);
  if (now < lastStretch) return [{ reason: 'reads_reserved', until: lastStretch }];
  const usable = Math.ceil(LAST_STRETCH_MS / meanWriteMs(account.pace));
  return left > usable || lastTurnAt < day.start ? [] : [{ reason: 'reads_reserved', until: day.end }];
}
