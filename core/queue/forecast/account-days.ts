import { type Budget, capsOn, DAILY_CAP_OF, type PacedAccount, warmUpShare } from '../../pacing/budget.js';
import { localDay, nextWorkingSpan, type Span } from '../../pacing/calendar.js';
import { isDayOff } from '../../pacing/days-off.js';
import type { WorkingHours } from '../../pacing/working-hours.js';
import { DAY } from '../../time.js';
import type { Settlement } from './workload.js';

/** An account as a forecast finds it. */
export interface AccountLoad extends PacedAccount {
  /** It is paused or signed out, and does nothing until its owner acts. */
  isStopped: boolean;
  spentToday: Record<Budget, number>;
  /** The times of the last week's invitations. */
  week: number[];
  pendingInvitations: number;
  /** Until when LinkedIn wants no more requests, at all or of one budget. */
  rests: Partial<Record<Budget | 'all', number>>;
}

const BUDGETS = Object.keys(DAILY_CAP_OF) as Budget[];

/** An account's calendar and budgets, one local day after another. */
export class AccountDays {
  readonly #firstDay: Span;
  readonly #invitedOn = new Map<number, number>();
  readonly #settledOn = new Map<number, number>();
  readonly #firstWeek = new Map<string, Span[]>();
  #pending: number;
  #isWarmingUp = true;
  #isDayOff = false;
  #index = -1;

  constructor(
    readonly account: AccountLoad,
    readonly now: number,
  ) {
    this.#firstDay = localDay(now, account.timeZone);
    this.#pending = account.pendingInvitations;
    for (const at of account.week) add(this.#invitedOn, this.#indexOf(at), 1);
  }

  /** The present day. After the first week it may be off by a change of the clocks. */
  get day(): Span {
    return this.#spansOf('day', (day) => [day])[0] as Span;
  }

  /** Moves on to the next day, and returns what is left of its budgets. */
  advance(): Record<Budget, number> {
    const { account } = this;
    this.#index++;
    const noon = this.#noonOf(this.#index);
    this.#isDayOff = isDayOff(account, noon);
    this.#isWarmingUp &&= warmUpShare(account, noon) < 1;
    this.#pending = Math.max(0, this.#pending - (this.#settledOn.get(this.#index) ?? 0));

    const caps = this.#isWarmingUp ? capsOn(account, noon) : account.pace.caps;
    const closesAt = this.workingSpans().at(-1)?.end ?? this.day.end;
    const left = {} as Record<Budget, number>;
    for (const budget of BUDGETS) {
      const spent = this.#index === 0 ? account.spentToday[budget] : 0;
      left[budget] = (account.rests[budget] ?? 0) >= closesAt ? 0 : caps[DAILY_CAP_OF[budget]] - spent;
    }
    left.invitation = Math.min(
      left.invitation,
      caps.invitationsPerWeek - this.#invitedInWeek(),
      caps.pendingInvitations - this.#pending,
    );
    return left;
  }

  /** The parts of the present day that lie within the account's hours and a campaign's own. */
  workingSpans(ownHours?: WorkingHours): Span[] {
    if (this.#isDayOff) return [];
    const { pace, timeZone } = this.account;
    return this.#spansOf(JSON.stringify(ownHours ?? null), ({ start, end }) => {
      const spans: Span[] = [];
      for (let at = start; at < end; ) {
        const span = nextWorkingSpan(at, [pace.workingHours, ownHours], timeZone);
        if (!span || span.start >= end) break;
        at = Math.min(span.end, end);
        spans.push({ start: span.start, end: at });
      }
      return spans;
    });
  }

  invite(count: number): void {
    add(this.#invitedOn, this.#index, count);
    this.#pending += count;
  }

  settle({ count, at }: Settlement): void {
    add(this.#settledOn, Math.max(this.#index + 1, this.#indexOf(at)), count);
  }

  #invitedInWeek(): number {
    let count = 0;
    for (let back = 0; back < 7; back++) count += this.#invitedOn.get(this.#index - back) ?? 0;
    return count;
  }

  /** Time zone arithmetic is slow, so later weeks repeat the first. */
  #spansOf(name: string, spansIn: (day: Span) => Span[]): Span[] {
    const weekday = this.#index % 7;
    const key = `${weekday} ${name}`;
    const spans = this.#firstWeek.get(key) ?? spansIn(localDay(this.#noonOf(weekday), this.account.timeZone));
    this.#firstWeek.set(key, spans);
    const laterMs = (this.#index - weekday) * DAY;
    return spans.map(({ start, end }) => ({ start: start + laterMs, end: end + laterMs }));
  }

  #noonOf(index: number): number {
    return this.#firstDay.start + (index + 0.5) * DAY;
  }

  #indexOf(at: number): number {
    return Math.floor((at - this.#firstDay.start) / DAY);
  }
}

function add(counts: Map<number, number>, index: number, count: number): void {
  counts.set(index, (counts.get(index) ?? 0) + count);
}
