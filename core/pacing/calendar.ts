import { DateTime, IANAZone } from 'luxon';
import { z } from 'zod';
import { DAY, MINUTE } from '../time.js';
import { minutesOfDay, WEEKDAYS, type WorkingHours } from './working-hours.js';

export const timeZoneSchema = z
  .string()
  .max(64)
  .refine((zone) => IANAZone.isValidZone(zone), 'Expected an IANA time zone, such as "Europe/Lisbon"');

export interface Span {
  start: number;
  end: number;
}

/** A step makes several requests, so none starts this close to closing time. */
export const CLOSING_MARGIN_MS = MINUTE;

const QUARTER_HOUR = 15 * MINUTE;
const OFFSETS_KEPT = 50_000;
const offsets = new Map<string, number>();

/** Asking `Intl` for an offset is slow, and clocks change only on the quarter hour. */
class RememberingZone extends IANAZone {
  override offset(at: number): number {
    const key = `${this.name} ${Math.floor(at / QUARTER_HOUR)}`;
    const offset = offsets.get(key) ?? super.offset(at);
    if (offsets.size >= OFFSETS_KEPT) offsets.clear();
    offsets.set(key, offset);
    return offset;
  }
}

const zones = new Map<string, IANAZone>();

export function localTime(at: number, name: string): DateTime {
  const zone = zones.get(name) ?? new RememberingZone(name);
  zones.set(name, zone);
  return DateTime.fromMillis(at, { zone });
}

const lastDays = new Map<string, Span>();

export function localDay(at: number, zone: string): Span {
  // A step asks for today several times.
  const last = lastDays.get(zone);
  if (last && last.start <= at && at < last.end) return last;
  const day = localTime(at, zone);
  const span = { start: day.startOf('day').toMillis(), end: day.endOf('day').toMillis() + 1 };
  lastDays.set(zone, span);
  return span;
}

function timeOn(day: DateTime, minutes: number): number {
  return day
    .plus({ days: Math.floor(minutes / (24 * 60)) })
    .set({ hour: Math.floor(minutes / 60) % 24, minute: minutes % 60 })
    .toMillis();
}

function nextShift(from: number, hours: WorkingHours, zone: string): Span {
  const opens = minutesOfDay(hours.from);
  const closes = minutesOfDay(hours.to) + (minutesOfDay(hours.to) < opens ? 24 * 60 : 0);
  // Yesterday's overnight shift may still be running.
  let day = localTime(from, zone).minus({ days: 1 }).startOf('day');
  for (; ; day = day.plus({ days: 1 })) {
    if (!hours.days.some((name) => WEEKDAYS.indexOf(name) + 1 === day.weekday)) continue;
    const start = Math.max(from, timeOn(day, opens));
    const end = timeOn(day, closes) - CLOSING_MARGIN_MS;
    if (start < end) return { start, end };
  }
}

/** The first stretch from `from` on that lies within all the given hours, or null if they never meet. */
export function nextWorkingSpan(
  from: number,
  allHours: readonly (WorkingHours | null | undefined)[],
  zone: string,
): Span | null {
  for (let at = from; at < from + 15 * DAY; ) {
    const shifts = allHours.flatMap((hours) => (hours ? [nextShift(at, hours, zone)] : []));
    const start = Math.max(at, ...shifts.map((shift) => shift.start));
    const end = Math.min(...shifts.map((shift) => shift.end));
    if (start < end) return { start, end };
    at = start;
  }
  return null;
}
