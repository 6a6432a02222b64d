import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { dateOf, nextDigestAt } from '../../../core/alerts/digest-time.js';

// Santiago skips midnight itself, and Lord Howe moves its clocks by half an hour.
const CLOCK_CHANGES = [
  ['Europe/Lisbon', '2027-03-28'],
  ['Europe/Lisbon', '2027-10-31'],
  ['America/New_York', '2027-03-14'],
  ['America/New_York', '2027-11-07'],
  ['America/Santiago', '2027-04-04'],
  ['America/Santiago', '2027-09-05'],
  ['Australia/Lord_Howe', '2027-10-03'],
];

test('through a clock change there is one digest on each date, at its hour or the next', () => {
  fc.assert(
    fc.property(fc.constantFrom(...CLOCK_CHANGES), fc.nat(23), ([timeZone, date], hour) => {
      const first = DateTime.fromISO(date, { zone: timeZone }).minus({ days: 2 }).startOf('day');
      let at = first.toMillis() - 1;
      let lastSentOn = null;
      for (let day = 0; day < 5; day++) {
        at = nextDigestAt({ hour, timeZone, lastSentOn }, at);
        lastSentOn = dateOf(at, timeZone);
        expect(lastSentOn).toBe(first.plus({ days: day }).toISODate());
        expect(day === 2 ? [hour, hour + 1] : [hour]).toContain(
          DateTime.fromMillis(at, { zone: timeZone }).hour,
        );
      }
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('a later hour does not bring a second digest on the same day', () => {
  const now = Date.parse('2027-06-01T09:00Z');
  const nextAfter = (lastSentOn) => nextDigestAt({ hour: 17, timeZone: 'UTC', lastSentOn }, now);
  expect(nextAfter('2027-05-31')).toBe(Date.parse('2027-06-01T17:00Z'));
  expect(nextAfter('2027-06-01')).toBe(Date.parse('2027-06-02T17:00Z'));
});
