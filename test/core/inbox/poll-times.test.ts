import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextPollAt } from '../../../core/inbox/poll-times.js';
import { changePace, DEFAULT_PACE } from '../../../core/pacing/pace.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../../core/time.js';

const MONDAY = Date.parse('2027-03-01T00:00:00Z');
const accountWith = (...changes) => ({
  id: 'account',
  timeZone: 'UTC',
  pace: changes.reduce((pace, change) => changePace(pace, change, { sandbox: true }), DEFAULT_PACE),
});

function waitAfter(account, polledAt, { lastMessageAt, stirredAt } = {}) {
  const dateOf = (at) => (at === undefined ? null : new Date(at));
  const inbox = {
    polledAt: dateOf(polledAt),
    lastMessageAt: dateOf(lastMessageAt),
    stirredAt: dateOf(stirredAt),
  };
  return nextPollAt(account, inbox) - polledAt;
}

function expectAbout(waitMs, intervalMs) {
  expect(waitMs).toBeGreaterThanOrEqual(intervalMs);
  expect(waitMs).toBeLessThanOrEqual(1.2 * intervalMs);
}

test.each([
  ['in working hours', [], 10 * HOUR, 5 * MINUTE],
  ['at night', [], 22 * HOUR, 30 * MINUTE],
  ['on Saturday', [], 5 * DAY + 10 * HOUR, 30 * MINUTE],
  ['on a day off', [{ daysOff: ['2027-03-01'] }], 10 * HOUR, 30 * MINUTE],
  ['with no working hours', [{ workingHours: null }], 22 * HOUR, 5 * MINUTE],
  [
    'on a day off with no working hours',
    [{ workingHours: null, daysOff: ['2027-03-01'] }],
    HOUR,
    30 * MINUTE,
  ],
  [
    'in a night shift',
    [{ workingHours: { days: ['mon'], from: '22:00', to: '06:00' } }],
    26 * HOUR,
    5 * MINUTE,
  ],
  ['at rest on the fast pace', ['fast', { daysOff: ['2027-03-01'] }], HOUR, 5 * SECOND],
  ['at night after asking for rare polls', [{ inboxPollSeconds: 7200 }], 22 * HOUR, 2 * HOUR],
  ['at night with quicker polls at rest', [{ inboxPollSecondsAtRest: 60 }], 22 * HOUR, MINUTE],
  ['at work with quicker polls at rest', [{ inboxPollSecondsAtRest: 60 }], 10 * HOUR, 5 * MINUTE],
])('the interval %s', (_when, changes, sinceMonday, intervalMs) => {
  expectAbout(waitAfter(accountWith(...changes), MONDAY + sinceMonday), intervalMs);
});

test('polls are quick for an hour after a message, also one that came after the last poll', () => {
  const night = MONDAY + 22 * HOUR;
  expectAbout(waitAfter(accountWith(), night, { lastMessageAt: night + 20 * MINUTE }), 5 * MINUTE);
  expectAbout(waitAfter(accountWith(), night, { lastMessageAt: night - 53 * MINUTE }), 5 * MINUTE);
  expectAbout(waitAfter(accountWith(), night, { lastMessageAt: night - 56 * MINUTE }), 30 * MINUTE);
});

test('an idle sandbox account polls once a minute, at work and at rest', () => {
  for (const account of [accountWith('fast'), accountWith('fast', { daysOff: ['2027-03-01'] })])
    expectAbout(waitAfter(account, MONDAY + HOUR, { stirredAt: MONDAY }), MINUTE);
});

test('an inbox is never more than six minutes old in working hours, or 36 at rest', () => {
  const isWorkingTime = (at) =>
    at % (7 * DAY) < 5 * DAY && at % DAY >= 9 * HOUR && at % DAY < 18 * HOUR - MINUTE;
  fc.assert(
    fc.property(fc.nat(7 * 24 * 60), fc.nat(MINUTE), (minute, ms) => {
      const at = minute * MINUTE + ms;
      const waitMs = waitAfter(accountWith(), MONDAY + at);
      expect(waitMs).toBeGreaterThanOrEqual(5 * MINUTE);
      expect(waitMs).toBeLessThanOrEqual(36 * MINUTE);
      for (let age = 6 * MINUTE; age < waitMs; age += MINUTE) expect(isWorkingTime(at + age)).toBe(false);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a quiet week has about 720 polls', () => {
  let polls = 0;
  for (let at = MONDAY; at < MONDAY + 7 * DAY; at += waitAfter(accountWith(), at)) polls++;
  expect(polls).toBeGreaterThan(700);
  expect(polls).toBeLessThan(740);
});
