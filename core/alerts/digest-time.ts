import { localTime } from '../pacing/calendar.js';

export const DEFAULT_DIGEST_HOUR = 8;

/** The local date that is `days` after that of a moment. */
export function dateOf(at: number, timeZone: string, days = 0): string {
  return localTime(at, timeZone).plus({ days }).toISODate() ?? '';
}

/**
 * The next time that the clocks show `hour` on a date that has had no digest. An hour that a clock change skips counts as the
 * one after it.
 */
export function nextDigestAt(
  { hour, timeZone, lastSentOn }: { hour: number; timeZone: string; lastSentOn: string | null },
  now: number,
): number {
  for (let days = 0; ; days++) {
    const at = localTime(now, timeZone).plus({ days }).set({ hour, minute: 0, second: 0, millisecond: 0 });
    if (at.toMillis() > now && dateOf(at.toMillis(), timeZone) > (lastSentOn ?? '')) return at.toMillis();
  }
}
