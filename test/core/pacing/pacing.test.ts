import fc from 'fast-check';
import { DateTime } from 'luxon';
import { describe, expect, test } from 'vitest';
import { budgetHolds, capsOn, WEEK_MS } from '../../../core/pacing/budget.js';
import { localDay, nextWorkingSpan } from '../../../core/pacing/calendar.js';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';
import {
  beginTurn,
  gapsAfter,
  RESTED,
  restAfterThrottle,
  streakAfterThrottle,
} from '../../../core/pacing/rhythm.js';
import { earliestTurn } from '../../../core/pacing/schedule.js';
import { minutesOfDay, WEEKDAYS } from '../../../core/pacing/working-hours.js';
import { DAY, HOUR, MINUTE } from '../../../core/time.js';

const MONDAY = Date.parse('2027-03-01T10:00:00Z');
const account = { pace: DEFAULT_PACE, timeZone: 'UTC', createdAt: new Date(0) };
const turn = (key, fields) => ({ key, kind: 'profile', campaign: {}, ...fields });
const moments = fc.integer({ min: Date.UTC(2027, 0, 1), max: Date.UTC(2028, 0, 1) });
const zones = fc.constantFrom(
  'UTC',
  'Europe/Lisbon',
  'America/Santiago',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
);

describe('working hours', () => {
  test('the next span starts within them, in any zone, overnight too', () => {
    const times = fc.constantFrom(
      ['09:00', '18:00'],
      ['22:00', '06:00'],
      ['00:00', '24:00'],
      ['04:15', '04:45'],
    );
    fc.assert(
      fc.property(
        moments,
        zones,
        times,
        fc.subarray([...WEEKDAYS], { minLength: 1 }),
        (now, zone, [from, to], days) => {
          const { start, end } = nextWorkingSpan(now, [{ days, from, to }], zone);
          expect(start).toBeGreaterThanOrEqual(now);
          for (const at of [start, end]) {
            const local = DateTime.fromMillis(at, { zone });
            const minutes = local.hour * 60 + local.minute;
            const isAfterOpening = minutes >= minutesOfDay(from);
            expect(
              from < to
                ? isAfterOpening && minutes < minutesOfDay(to)
                : isAfterOpening || minutes < minutesOfDay(to),
            ).toBe(true);
            expect(days).toContain(WEEKDAYS[local.minus({ days: isAfterOpening ? 0 : 1 }).weekday - 1]);
          }
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  test('a local day lasts 23 hours when the clocks go forward', () => {
    const { start, end } = localDay(Date.parse('2027-03-28T12:00:00Z'), 'Europe/Lisbon');
    expect(end - start).toBe(23 * HOUR);
  });

  test('hours that never meet have no span', () => {
    const weekend = { days: ['sat'], from: '09:00', to: '18:00' };
    expect(nextWorkingSpan(MONDAY, [DEFAULT_PACE.workingHours, weekend], 'UTC')).toBeNull();
  });
});

describe('budgets', () => {
  test('warm up from a quarter to the whole over three weeks', () => {
    const fresh = { ...account, createdAt: new Date(MONDAY) };
    expect([0, 7, 21, 99].map((days) => capsOn(fresh, MONDAY + days * DAY).profilesPerDay)).toEqual([
      20, 40, 80, 80,
    ]);
  });

  test('hold invitations until the oldest leaves the week, or some are answered', () => {
    const week = Array.from({ length: 100 }, (_, index) => MONDAY - 5 * DAY + index);
    const spent = { today: 0, todayByCampaign: 0, week, pendingInvitations: 500 };
    expect(budgetHolds(account, { budget: 'invitation', spent }, MONDAY)).toEqual([
      { reason: 'weekly_cap', until: week[0] + WEEK_MS },
      { reason: 'pending_cap', until: localDay(MONDAY, 'UTC').end },
    ]);
  });
});

describe('rhythm', () => {
  test('gaps after a profile read follow their bands', () => {
    const gaps = Array.from(
      { length: 10_000 },
      (_, index) => gapsAfter(turn(`read ${index}`), DEFAULT_PACE).gapMs / 1000,
    );
    const counts = [
      [8, 15],
      [30, 60],
      [120, 180],
    ].map(([min, max]) => gaps.filter((gap) => gap >= min && gap <= max).length);
    expect(counts[0] + counts[1] + counts[2]).toBe(10_000);
    for (const [band, share] of [0.8, 0.15, 0.05].entries())
      expect(Math.abs(counts[band] / 10_000 - share)).toBeLessThan(0.015);
  });

  test('a short break comes every 20 to 30 actions, and a long one after 2 to 3 hours', () => {
    let [rhythm, last, now] = [RESTED, 0, MONDAY];
    const breaks = [];
    for (let action = 1; breaks.every(({ minutes }) => minutes < 50); action++) {
      rhythm = beginTurn(rhythm, last, turn(`read ${action}`), DEFAULT_PACE, now);
      if (rhythm.onBreak) breaks.push({ action, at: now, minutes: rhythm.gapMs / MINUTE });
      [last, now] = [now, now + rhythm.gapMs];
    }
    const long = breaks.pop();
    expect(long.at - MONDAY).toSatisfy((ms) => ms >= 2 * HOUR && ms <= 3.3 * HOUR);
    expect(breaks.length).toBeGreaterThan(2);
    for (const [index, { action, minutes }] of breaks.entries()) {
      expect(action - (breaks[index - 1]?.action ?? 0)).toSatisfy((count) => count >= 20 && count <= 30);
      expect(minutes).toSatisfy((length) => length >= 10 && length <= 15);
    }
  });

  test('a rest follows Retry-After, or grows from five minutes', () => {
    expect([1, 2, 3, 99].map((times) => restAfterThrottle(times, undefined) / MINUTE)).toEqual([
      5, 10, 20, 1440,
    ]);
    expect(restAfterThrottle(3, 42_000)).toBe(42_000);
  });

  test('each quiet hour after a rest forgives one 429', () => {
    const quietFor = [-HOUR, 0, 59 * MINUTE, HOUR, 3 * HOUR, DAY];
    expect(quietFor.map((ms) => streakAfterThrottle(4, MONDAY, MONDAY + ms))).toEqual([5, 5, 5, 4, 2, 1]);
    expect(streakAfterThrottle(0, undefined, MONDAY)).toBe(1);
  });
});

describe('turns', () => {
  test('open within five minutes of the hour, and a direct call ignores working hours', () => {
    const sunday = MONDAY - DAY;
    const { reason, until } = earliestTurn(account, {}, null, sunday);
    expect(reason).toBe('working_hours');
    expect(until - (MONDAY - HOUR)).toSatisfy((ms) => ms >= 0 && ms < 5 * MINUTE);
    expect(earliestTurn(account, {}, null, until)).toBeNull();
    expect(earliestTurn(account, null, null, sunday)).toBeNull();
  });

  test('name a cap, and not the night that follows it', () => {
    const cap = { reason: 'daily_cap', until: localDay(MONDAY, 'UTC').end };
    const { until } = earliestTurn(account, {}, { ...cap, reason: 'gap' }, MONDAY);
    expect(earliestTurn(account, {}, cap, MONDAY)).toEqual({ reason: 'daily_cap', until });
  });
});
