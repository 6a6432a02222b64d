import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { holidaysIn, listRegions, warningsAbout } from '../../../core/pacing/holidays.js';
import { DEFAULT_PACE } from '../../../core/pacing/pace.js';
import { earliestTurn } from '../../../core/pacing/schedule.js';
import { DAY, isoTime } from '../../../core/time.js';

const MONDAY = Date.parse('2027-03-01T10:00:00Z');
const dateAfter = (days) => isoTime(MONDAY + days * DAY).slice(0, 10);
const accountWith = (pace, timeZone = 'UTC') => ({
  pace: { ...DEFAULT_PACE, ...pace },
  timeZone,
  createdAt: new Date(0),
});
const holdAt = (now, account, campaign = {}) => earliestTurn(account, campaign, null, now);

test("a campaign's turn is on the first working day that is not off, in any zone", () => {
  const stretches = fc.array(fc.tuple(fc.nat(20), fc.nat(9)), { maxLength: 5 });
  const zones = fc.constantFrom('UTC', 'America/Los_Angeles', 'Pacific/Kiritimati', 'America/Havana');
  const hours = fc.constantFrom(null, { days: ['mon', 'thu'], from: '00:00', to: '24:00' });
  fc.assert(
    fc.property(stretches, zones, hours, fc.nat(20), (offs, zone, workingHours, today) => {
      const daysOff = offs.map(([first, more]) => ({ from: dateAfter(first), to: dateAfter(first + more) }));
      const now = DateTime.fromISO(`${dateAfter(today)}T12:00`, { zone }).toMillis();
      let due = today;
      const isOff = () => offs.some(([first, more]) => first <= due && due <= first + more);
      while (isOff() || (workingHours && ![0, 3].includes(due % 7))) due++;
      const until = holdAt(now, accountWith({ daysOff, workingHours }, zone))?.until ?? now;
      expect(DateTime.fromMillis(until, { zone }).toISODate()).toBe(dateAfter(due));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('the wait names the day off, which holds no direct call and cuts a night shift short', () => {
  const account = accountWith({ holidays: 'DE-BY' }, 'Europe/Berlin');
  const goodFriday = Date.parse('2027-03-26T10:00Z');
  const { reason, until } = holdAt(goodFriday, account);
  expect([reason, isoTime(until).slice(0, 15)]).toEqual(['day_off', '2027-03-30T07:0']);
  expect(holdAt(goodFriday, account, null)).toBeNull();
  expect(holdAt(goodFriday - 6 * DAY, account).reason).toBe('working_hours');
  const atNight = accountWith({
    workingHours: { days: ['mon'], from: '22:00', to: '06:00' },
    daysOff: [dateAfter(1)],
  });
  expect(holdAt(Date.parse('2027-03-01T23:50Z'), atNight)).toBeNull();
  expect(holdAt(Date.parse('2027-03-01T23:59:30Z'), atNight).reason).toBe('day_off');
});

test("holidays are a region's own, with their substitutes and all their days", () => {
  const has = (region, date) => holidaysIn(region, Number(date.slice(0, 4))).has(date);
  expect([has('DE-BY', '2027-01-06'), has('DE', '2027-01-06'), has('DE', '2027-12-24')]).toEqual([
    true,
    false,
    false,
  ]);
  // Independence Day is a Sunday.
  expect(has('US-CA', '2027-07-05')).toBe(true);
  expect([...holidaysIn('AE', 2027).values()].filter((name) => name.includes('Fitr'))).toHaveLength(3);
  expect(listRegions()).toContainEqual({ code: 'GB-SCT', name: 'United Kingdom: Scotland' });
});

test.each([
  ['SG', '2027-02-06'],
  ['HK', '2027-02-08'],
  ['CN', '2027-02-06'],
  ['KR', '2027-09-15'],
  ['ID', '2027-02-06'],
])('%s has the holidays of the lunar calendar, such as %s', (region, date) => {
  expect([...holidaysIn(region, 2027).keys()]).toContain(date);
});

test('a country whose subdivisions have more holidays suggests one, and India also names what they all lack', () => {
  for (const [country, subdivision] of Object.entries({
    GB: 'GB-ENG',
    CA: 'CA-ON',
    AU: 'AU-NSW',
    IN: 'IN-MH',
  })) {
    expect(warningsAbout(country)[0]).toContain(subdivision);
    expect(
      [...holidaysIn(subdivision, 2027).keys()].some((date) => !holidaysIn(country, 2027).has(date)),
    ).toBe(true);
  }
  expect(['GB-ENG', 'SG'].flatMap(warningsAbout)).toEqual([]);
  expect(warningsAbout('IN-MH')).toEqual([expect.stringContaining('Diwali')]);
  expect([...holidaysIn('IN-MH', 2027).values()].join()).not.toMatch(/Diwali|Deepavali|Holi\b/);
});
