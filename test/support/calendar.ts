import { DateTime } from 'luxon';
import { ownSystem } from './system.js';
import { withholdTimerCancellations } from './time-skipping.js';

export const zone = 'Europe/Lisbon';

/** The Monday before the clocks next go forward. */
export function mondayBeforeClockChange() {
  let day = DateTime.now().setZone(zone).plus({ weeks: 2 }).startOf('week');
  while (day.plus({ weeks: 1 }).offset <= day.offset) day = day.plus({ weeks: 1 });
  return day;
}

export const local = ({ at }) => DateTime.fromMillis(at, { zone });

export function outsideWorkingHours(requests) {
  return requests.filter(
    (request) => local(request).weekday > 5 || local(request).hour < 9 || local(request).hour >= 18,
  );
}

export function countByDay(requests) {
  const counts = new Map();
  for (const day of requests.map((request) => local(request).toISODate()))
    counts.set(day, (counts.get(day) ?? 0) + 1);
  return counts;
}

/** A system for weeks of work, which begins on the Monday before a clock change. */
export function systemForWeeks(options) {
  withholdTimerCancellations();
  const startAt = mondayBeforeClockChange().toMillis();
  return ownSystem({ skipTime: true, startAt, longestSilenceMs: 1200, ...options });
}
