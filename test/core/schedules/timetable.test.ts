import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasMissedRun, intervalOf, nextRunAfter } from '../../../core/schedules/timetable.js';
import { DAY, SECOND } from '../../../core/time.js';

const timetables = fc.record({
  every: fc.constantFrom('10s', '1h', '1.001h', '36h', '1w', '1w 3d', '365d'),
  countsFrom: fc.integer({ min: 1.7e12, max: 1.9e12 }).map((ms) => new Date(ms)),
});
const seeded = { seed: 26, numRuns: 300 };

test('the first run after the start is one whole interval later, to the second', () => {
  fc.assert(
    fc.property(timetables, (timetable) => {
      const start = timetable.countsFrom.getTime();
      expect(nextRunAfter(timetable, start)).toBe(start - (start % SECOND) + intervalOf(timetable).every);
    }),
    seeded,
  );
});

test("the next run is the first of Temporal's times that is still to come, and is missed from then on", () => {
  fc.assert(
    fc.property(timetables, fc.integer({ min: 0, max: 400 * DAY }), (timetable, elapsedMs) => {
      const now = timetable.countsFrom.getTime() + elapsedMs;
      const { every, offset } = intervalOf(timetable);
      const next = nextRunAfter(timetable, now);
      expect(next % every).toBe(offset);
      expect(next).toBeGreaterThan(now);
      expect(next - every).toBeLessThanOrEqual(now);
      const schedule = { ...timetable, settledThrough: new Date(now) };
      expect([hasMissedRun(schedule, next - 1), hasMissedRun(schedule, next)]).toEqual([false, true]);
    }),
    seeded,
  );
});
