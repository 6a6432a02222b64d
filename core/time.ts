export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The one source of time for every rule, so that tests can run weeks in seconds. */
export interface Clock {
  /** Epoch milliseconds. */
  now(): number;
}

export const systemClock: Clock = { now: () => Date.now() };

export function isoTime(epochMs: number): string {
  return new Date(epochMs).toISOString();
}

/** The wait that a Retry-After header asks for, whether as seconds or as a date. */
export function parseRetryAfter(header: string | string[] | undefined, now: number): number | undefined {
  const text = String(header ?? '');
  const ms = /^\d+$/.test(text) ? Number(text) * SECOND : Date.parse(text) - now;
  return ms > 0 ? ms : undefined;
}

const WORDS = { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND };

/** Such as "2 days" or "1 hour 30 minutes". */
export function describeDuration(ms: number): string {
  let left = ms;
  const parts = Object.entries(WORDS).flatMap(([word, size]) => {
    const count = Math.floor(left / size);
    left -= count * size;
    return count > 0 ? `${count} ${word}${count === 1 ? '' : 's'}` : [];
  });
  return parts.join(' ') || 'a moment';
}
