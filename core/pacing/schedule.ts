import { classOf } from '../jobs/wait-reasons.js';
import { type Hold, longestHold } from '../jobs/waiting.js';
import { seededRandom } from '../random.js';
import { MINUTE, SECOND } from '../time.js';
import type { PacedAccount } from './budget.js';
import { nextWorkingSpan } from './calendar.js';
import { backAtWork } from './days-off.js';
import type { Pace } from './pace.js';
import { gapsAfter, type Turn } from './rhythm.js';

/**
 * A job's place in an account's future. Bookings only spare jobs from waking all at once: the
 * holds are checked again on waking, so a lost or stale booking breaks no rule.
 */
export interface Booking {
  jobId: string;
  at: number;
  lengthMs: number;
  /** The room that a campaign write needs before the next one; zero for anything else. */
  writeLengthMs: number;
  direct: boolean;
}

export interface Schedule {
  /** Null when the turn may be taken now. */
  hold: Hold | null;
  bookings: Booking[];
}

/** Room for the step's own requests, ahead of its gap. */
const STEP_ALLOWANCE_MS = 3 * SECOND;
/** Nobody starts work at nine on the dot. */
const OPENING_JITTER_MS = 5 * MINUTE;

function slotFor(turn: Turn, pace: Pace): Omit<Booking, 'at'> {
  const { floorMs, gapMs, writeGapMs } = gapsAfter(turn, pace);
  const withStep = (ms: number): number => ms + Math.min(ms, STEP_ALLOWANCE_MS);
  return turn.campaign
    ? { jobId: turn.jobId, lengthMs: withStep(gapMs), writeLengthMs: withStep(writeGapMs), direct: false }
    : { jobId: turn.jobId, lengthMs: withStep(floorMs), writeLengthMs: 0, direct: true };
}

function endOf(booking: Booking, seenBy: Pick<Booking, 'writeLengthMs'>): number {
  return booking.at + Math.max(booking.lengthMs, seenBy.writeLengthMs > 0 ? booking.writeLengthMs : 0);
}

/** Moves a booking past each one in its way. `others` are in order of time. */
function firstFreeTime(wanted: Booking, others: readonly Booking[]): number {
  let at = wanted.at;
  for (let moved = true; moved; ) {
    moved = false;
    for (const other of others) {
      if (at < endOf(other, wanted) && other.at < endOf({ ...wanted, at }, other)) {
        at = endOf(other, wanted);
        moved = true;
      }
    }
  }
  return at;
}

function withinHours(account: PacedAccount, turn: Turn, at: number): number | null {
  if (!turn.campaign) return at;
  const span = nextWorkingSpan(at, [account.pace.workingHours, turn.campaign.workingHours], account.timeZone);
  if (!span || span.start === at) return span?.start ?? null;
  const jitterMs =
    seededRandom(`${turn.seed ?? turn.key}:opening`)() * Math.min(OPENING_JITTER_MS, span.end - span.start);
  return span.start + Math.floor(jitterMs);
}

export function withoutBooking(bookings: readonly Booking[], jobId: string, now: number): Booking[] {
  return bookings.filter((booking) => booking.jobId !== jobId && endOf(booking, booking) > now);
}

/** Finds the earliest time at which a turn breaks no hold, is within hours and is in nobody's way. */
export function scheduleTurn(
  account: PacedAccount & { bookings: readonly Booking[] },
  turn: Turn,
  holds: readonly Hold[],
  now: number,
): Schedule {
  const others = withoutBooking(account.bookings, turn.jobId, now);
  const longest = longestHold(holds, now);
  if (longest?.until === null) return { hold: longest, bookings: others };

  const slot = slotFor(turn, account.pace);
  // It keeps its place if only the step before it ran late.
  const hasWaitedItsTurn =
    (!longest || longest.reason === 'gap') &&
    account.bookings.some((booking) => booking.jobId === turn.jobId && booking.at <= now);
  const earliest = longest?.until ?? now;
  const rivals = others.filter((other) => other.direct || !slot.direct);
  let at = earliest;
  let reason = longest?.reason ?? 'queue';
  for (;;) {
    const open = withinHours(account, turn, at);
    if (open === null) return { hold: { reason: 'working_hours', until: null }, bookings: others };
    const back = turn.campaign && backAtWork(account, open);
    if (back) {
      [at, reason] = [back, classOf(reason) === 'turn' || reason === 'working_hours' ? 'day_off' : reason];
      continue;
    }
    // A cap or a rest says more than the night that follows it.
    if (open > at && classOf(reason) === 'turn') reason = 'working_hours';
    const isDue = hasWaitedItsTurn && open === earliest;
    const goesFirst = (other: Booking): boolean =>
      (other.direct && !slot.direct) || (open > now && other.at <= open);
    const inTheWay = isDue ? rivals.filter(goesFirst) : rivals;
    at = firstFreeTime({ ...slot, at: open }, inTheWay);
    if (at === open) break;
    if (reason === 'gap') reason = 'queue';
  }
  if (at === now) return { hold: null, bookings: others };
  const bookings = [...others, { ...slot, at }].sort((first, second) => first.at - second.at);
  return { hold: { reason, until: at }, bookings };
}
