import { until } from '../../bench/support/async.js';

/** A wait that ends by itself lasts this long: past the stop, and as a rule past the next start. */
export const TIMER_SECONDS = 60;
/** How long work that must wait is watched after the upgrade. */
export const STILL_MS = 5000;
/** A request that is under way at the stop takes this long. A clean stop waits for it. */
export const SLOW_REQUEST = { type: 'delay', ms: 10_000 } as const;

export function eventually<T>(what: string, look: () => Promise<T | false | null | undefined>): Promise<T> {
  return until<T>(look, { what, everyMs: 1000, forMs: 2 * TIMER_SECONDS * 1000 });
}
