import { z } from 'zod';
import { durationMs } from '../duration.js';
import type { Budget } from '../pacing/budget.js';
import { localDay, localTime } from '../pacing/calendar.js';
import { DAY, isoTime } from '../time.js';
import { type DayRoom, SenderDays, type SenderLoad } from './capacity.js';
import type { OutreachSettings } from './outreach.js';
import {
  firstStepOf,
  hasStep,
  isMessage,
  needsAcceptance,
  type Place,
  type Places,
  placesOf,
  type Step,
} from './sequence.js';

export const assumptionsSchema = z.strictObject({
  acceptanceRate: z.number().min(0).max(1).default(0.3),
  daysToAccept: z.int().min(0).max(60).default(3),
  replyRate: z.number().min(0).max(1).default(0.15).describe('After each message.'),
});
export type Assumptions = z.infer<typeof assumptionsSchema>;

export const forecastSchema = z.object({
  days: z
    .array(
      z.object({
        date: z.string(),
        profiles: z.number(),
        invitations: z.number(),
        messages: z.number(),
        engagements: z.number(),
      }),
    )
    .describe('The days with any work, within the first year.'),
  lastInvitationAt: z.string().nullable(),
  finishAt: z.string().nullable().describe('Null if the pace never lets it end, or every sender is paused.'),
});
export type Forecast = z.infer<typeof forecastSchema>;

export interface ForecastInput {
  settings: OutreachSettings;
  senders: SenderLoad[];
  assumptions: Assumptions;
  /** Leads that have yet to begin. */
  leads: number;
  connectedShare: number;
  /** For each branch on a field, the share of leads for which it holds. Half unless given. */
  fieldShares?: ReadonlyMap<string, number>;
  now: number;
}

const SPENDS: Partial<Record<Step['type'], Budget>> = {
  visit: 'profile',
  follow: 'engagement',
  like: 'engagement',
  invite: 'invitation',
  message: 'message',
  inmail: 'message',
};
const LONGEST_DAYS = 40_000;
/** Less than this much of a lead is nobody. */
const TRACE = 0.01;

/** Leads that stand alike: strangers, connections, or invited ones who will accept, or never answer. */
const STANDINGS = ['connected', 'accepting', 'silent', 'stranger'] as const;
type Standing = (typeof STANDINGS)[number];

/** Leads flow through the steps as fractions, a day at a time, each step taking what its budget allows. */
class Simulation {
  readonly #places: Places;
  readonly #senders: SenderDays[];
  readonly #queues = new Map<string, number>();
  readonly #later = new Map<number, (() => void)[]>();
  #rooms: DayRoom[] = [];
  #spent = { profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 };
  #unread: number;
  #day = 0;
  /** In milliseconds from the start of the first day. */
  #lastInvitation: number | null = null;
  #lastWork = 0;

  constructor(private readonly input: ForecastInput) {
    this.#places = placesOf(input.settings.steps);
    this.#senders = input.senders.map((sender) => new SenderDays(sender, input.settings.pace, input.now));
    this.#unread = input.leads;
  }

  run(): Forecast {
    const { now, senders } = this.input;
    const zone = senders[0]?.timeZone ?? 'UTC';
    const start = localDay(now, zone).start;
    const days: Forecast['days'] = [];
    const rounded = this.#wholeCounter();
    let idleDays = 0;
    for (; this.#hasWork() && idleDays < 60 && this.#day < LONGEST_DAYS; this.#day++) {
      this.#workOneDay();
      const isIdle = Object.values(this.#spent).every((count) => count < TRACE);
      const isDayOff = this.#senders.some((sender) => sender.isOffOn(this.#day));
      idleDays = isIdle && this.#later.size === 0 ? idleDays + (isDayOff ? 0 : 1) : 0;
      if (isIdle || this.#day > 365) continue;
      const date = localTime(start + (this.#day + 0.5) * DAY, zone).toISODate() ?? '';
      days.push({
        date,
        profiles: rounded('profile'),
        invitations: rounded('invitation'),
        messages: rounded('message'),
        engagements: rounded('engagement'),
      });
    }
    const time = (ms: number | null): string | null =>
      ms === null || this.#hasWork() ? null : isoTime(Math.max(now, Math.round(start + ms)));
    return { days, lastInvitationAt: time(this.#lastInvitation), finishAt: time(this.#lastWork) };
  }

  /** Carries each day's fraction over, so that the days add up. */
  #wholeCounter(): (budget: Budget) => number {
    const totals = new Map<Budget, number>();
    return (budget) => {
      const before = totals.get(budget) ?? 0;
      totals.set(budget, before + this.#spent[budget]);
      return Math.round(before + this.#spent[budget]) - Math.round(before);
    };
  }

  #hasWork(): boolean {
    return (
      this.#unread > TRACE ||
      this.#later.size > 0 ||
      [...this.#queues.values()].some((count) => count > TRACE)
    );
  }

  #workOneDay(): void {
    this.#spent = { profile: 0, search: 0, invitation: 0, message: 0, engagement: 0 };
    const due = this.#later.get(this.#day) ?? [];
    this.#later.delete(this.#day);
    for (const happen of due) happen();
    if (due.length > 0) this.#lastWork = (this.#day + 0.5) * DAY;
    this.#rooms = this.#senders.map((sender) => sender.roomOn(this.#day));
    this.#moveAll();
    const first = firstStepOf(this.input.settings.steps);
    // New leads are admitted in small lots, and only while earlier ones are not held up.
    while (this.#unread > TRACE && !this.#isHeldUp()) {
      const lot = Math.min(
        this.#unread,
        Math.max(1, this.#rooms.reduce((sum, room) => sum + room.left.profile, 0) / 40),
      );
      const read = this.#places.get(first ?? '')?.step.type === 'visit' ? lot : this.#spend('profile', lot);
      if (read < TRACE) break;
      this.#unread -= read;
      this.#send(first, 'connected', read * this.input.connectedShare);
      this.#send(first, 'stranger', read * (1 - this.input.connectedShare));
      this.#moveAll();
    }
  }

  #isHeldUp(): boolean {
    const invites = hasStep(this.input.settings.steps, 'invite');
    return [...this.#places.values()].some(
      ({ id, step }) =>
        !(invites && step.type === 'message') &&
        STANDINGS.some((standing) => (this.#queues.get(`${id} ${standing}`) ?? 0) > TRACE),
    );
  }

  #moveAll(): void {
    for (const place of this.#places.values()) {
      for (const standing of STANDINGS) {
        const key = `${place.id} ${standing}`;
        const count = this.#queues.get(key) ?? 0;
        if (count > 0) this.#queues.set(key, count - this.#move(place, standing, count));
      }
    }
  }

  #send(id: string | null, standing: Standing, count: number, afterDays = 0): void {
    if (id === null || count < TRACE / 100) return;
    const arrive = (): void =>
      void this.#queues.set(`${id} ${standing}`, (this.#queues.get(`${id} ${standing}`) ?? 0) + count);
    if (afterDays < 0.5) arrive();
    else this.#after(afterDays, arrive);
  }

  #after(days: number, happen: () => void): void {
    const day = this.#day + Math.max(1, Math.round(days));
    this.#later.set(day, [...(this.#later.get(day) ?? []), happen]);
  }

  /** Takes leads through one step, and says how many got through today. */
  #move(place: Place, standing: Standing, count: number): number {
    const { step, next } = place;
    const { acceptanceRate, daysToAccept, replyRate } = this.input.assumptions;
    if (step.type === 'branch') return this.#branch(place, step, standing, count);
    if (standing !== 'connected' && needsAcceptance(this.#places, place)) {
      if (standing === 'accepting') this.#after(daysToAccept, () => this.#send(place.id, 'connected', count));
      return count;
    }
    const invites = step.type === 'invite' && standing === 'stranger';
    const budget = step.type === 'invite' && !invites ? undefined : SPENDS[step.type];
    const moved = budget ? this.#spend(budget, count) : count;
    if (invites) {
      this.#send(next, 'accepting', moved * acceptanceRate);
      this.#send(next, 'silent', moved * (1 - acceptanceRate));
    } else if (step.type === 'wait')
      this.#send(next, standing, moved, (durationMs(step.duration) * (1 + step.jitter / 2)) / DAY);
    else this.#send(next, standing, isMessage(step) ? moved * (1 - replyRate) : moved);
    return moved;
  }

  #branch(
    { id, next, otherwise }: Place,
    step: Extract<Step, { type: 'branch' }>,
    standing: Standing,
    count: number,
  ): number {
    const withinDays = durationMs(step.within ?? '') / DAY;
    const { daysToAccept } = this.input.assumptions;
    if (typeof step.if === 'object') {
      const share = this.input.fieldShares?.get(id) ?? 0.5;
      this.#send(next, standing, count * share);
      this.#send(otherwise, standing, count * (1 - share));
    } else if (standing === 'connected') this.#send(next, standing, count);
    else if (step.if === 'accepted' && standing === 'accepting' && daysToAccept <= withinDays)
      this.#send(next, 'connected', count, daysToAccept);
    else this.#send(otherwise, standing, count, withinDays);
    return count;
  }

  #spend(budget: Budget, wanted: number): number {
    const roomOf = (room: DayRoom): number =>
      Math.max(0, Math.min(room.left[budget], budget === 'profile' ? Infinity : room.writes));
    const all = this.#rooms.reduce((sum, room) => sum + roomOf(room), 0);
    const spent = Math.min(all, wanted);
    if (spent < TRACE / 100) return 0;
    this.#spent[budget] += spent;
    for (const [index, room] of this.#rooms.entries()) {
      const share = (spent * roomOf(room)) / all;
      if (share === 0) continue;
      room.left[budget] -= share;
      if (budget !== 'profile')
        [room.writes, room.opensAfterMs] = [room.writes - share, room.opensAfterMs + share * room.writeMs];
      const at = this.#day * DAY + room.opensAfterMs;
      this.#lastWork = Math.max(this.#lastWork, at);
      if (budget === 'invitation') this.#invite(this.#senders[index] as SenderDays, share, at);
    }
    return spent;
  }

  #invite(sender: SenderDays, count: number, at: number): void {
    const { assumptions, settings } = this.input;
    this.#lastInvitation = Math.max(this.#lastInvitation ?? 0, at);
    sender.invite(this.#day, count);
    const settle = (share: number, days: number): void => {
      if (share > 0) this.#after(days, () => sender.settle(count * share));
    };
    settle(assumptions.acceptanceRate, assumptions.daysToAccept);
    settle(1 - assumptions.acceptanceRate, durationMs(settings.withdrawAfter) / DAY);
  }
}

export function forecast(input: ForecastInput): Forecast {
  return new Simulation(input).run();
}
