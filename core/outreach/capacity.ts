import { type Budget, capsOn, DAILY_CAP_OF, type PacedAccount } from '../pacing/budget.js';
import { localDay, nextWorkingSpan } from '../pacing/calendar.js';
import { DAYS_OFF_FORESEEN, isDayOff } from '../pacing/days-off.js';
import { meanMs } from '../pacing/estimate.js';
import type { CampaignPace } from '../pacing/pace.js';
import { DAY, SECOND } from '../time.js';

export interface SenderLoad extends PacedAccount {
  paused: boolean;
  spentToday: Record<Budget, number>;
  /** The times of the last week's invitations. */
  week: number[];
  pendingInvitations: number;
  /** Until when LinkedIn takes no invitations. */
  restsUntil: number;
  /** Other campaigns on the account, and how much of a budget each still wants. */
  rivals: { budget: Budget; remaining: number }[];
}

export interface DayRoom {
  left: Record<Budget, number>;
  /** Writes of any kind that fit in the working hours. */
  writes: number;
  /** When work begins, counted from the start of the day. */
  opensAfterMs: number;
  writeMs: number;
}

/** Breaks take about this share of a working day. */
const BREAK_SHARE = 0.3;
/** Past warm-up every week is alike. */
const DAYS_WORKED_OUT = 35;

/** One sender's room for a campaign, day after day. */
export class SenderDays {
  readonly #fixed: DayRoom[] = [];
  readonly #invitedOn = new Map<number, number>();
  readonly #rivals: SenderLoad['rivals'];
  readonly #today: number;
  #pending: number;

  constructor(
    private readonly sender: SenderLoad,
    private readonly pace: CampaignPace,
    private readonly now: number,
  ) {
    this.#pending = sender.pendingInvitations;
    this.#rivals = sender.rivals.map((rival) => ({ ...rival }));
    this.#today = localDay(now, sender.timeZone).start;
    for (const at of sender.week) this.#count(Math.floor((at - this.#today) / DAY), 1);
  }

  isOffOn(day: number): boolean {
    return day < DAYS_OFF_FORESEEN && isDayOff(this.sender, this.#noonOf(day));
  }

  /** Ask once for each day, in order: rivals take their share as it is asked. */
  roomOn(day: number): DayRoom {
    const { sender, pace } = this;
    const typical = day < DAYS_WORKED_OUT ? day : DAYS_WORKED_OUT - 7 + (day % 7);
    this.#fixed[typical] ??= this.#workOut(typical);
    const room = { ...this.#fixed[typical], left: { ...this.#fixed[typical].left } };
    if (sender.paused || this.isOffOn(day))
      return { ...room, left: { profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 } };
    const caps = day < DAYS_WORKED_OUT ? capsOn(sender, this.now + day * DAY) : sender.pace.caps;
    const week = [0, 1, 2, 3, 4, 5, 6].reduce((sum, back) => sum + (this.#invitedOn.get(day - back) ?? 0), 0);
    const isResting = this.now + day * DAY < sender.restsUntil;
    room.left.invitation = isResting
      ? 0
      : Math.max(
          0,
          Math.min(
            room.left.invitation,
            caps.invitationsPerWeek - week,
            caps.pendingInvitations - this.#pending,
          ),
        );
    for (const budget of Object.keys(room.left) as Budget[]) {
      const rivals = this.#rivals.filter((rival) => rival.budget === budget && rival.remaining > 0);
      const share = room.left[budget] / (rivals.length + 1);
      for (const rival of rivals) {
        const taken = Math.min(share, rival.remaining);
        rival.remaining -= taken;
        room.left[budget] -= taken;
        if (budget === 'invitation') this.#count(day, taken);
      }
      room.left[budget] = Math.min(room.left[budget], pace.dailyLimit ?? Infinity);
    }
    return room;
  }

  invite(day: number, count: number): void {
    this.#count(day, count);
    this.#pending += count;
  }

  settle(count: number): void {
    this.#pending -= count;
  }

  #count(day: number, count: number): void {
    this.#invitedOn.set(day, (this.#invitedOn.get(day) ?? 0) + count);
  }

  #noonOf(day: number): number {
    return this.#today + (day + 0.5) * DAY;
  }

  #workOut(day: number): DayRoom {
    const { sender, pace, now } = this;
    const { start, end } = localDay(this.#noonOf(day), sender.timeZone);
    const spanFrom = (at: number): ReturnType<typeof nextWorkingSpan> =>
      nextWorkingSpan(at, [sender.pace.workingHours, pace.workingHours], sender.timeZone);
    const first = spanFrom(Math.max(start, now));
    let workMs = 0;
    for (let span = first; span && span.start < end; span = span.end < end ? spanFrom(span.end) : null)
      workMs += Math.min(span.end, end) - span.start;
    const writeMs =
      Math.max(SECOND / 4, meanMs(sender.pace.gaps.write), (pace.minGapSeconds ?? 0) * SECOND) /
      (sender.pace.breaks ? 1 - BREAK_SHARE : 1);
    const caps = capsOn(sender, start);
    const left = Object.entries(DAILY_CAP_OF).map(([budget, cap]) => [
      budget,
      workMs > 0 ? Math.max(0, caps[cap] - (day === 0 ? sender.spentToday[budget as Budget] : 0)) : 0,
    ]);
    return {
      left: Object.fromEntries(left),
      writes: workMs / writeMs,
      opensAfterMs: (first?.start ?? start) - start,
      writeMs,
    };
  }
}
