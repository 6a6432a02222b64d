import { SECOND } from '../time.js';

/** For an endpoint that takes one post at a time: when it is next free, and where its queue ends. */
export interface Turns {
  freeAt: number;
  bookedUntil: number;
}

export interface Turn {
  waitMs: number;
  /** Whether the endpoint is the caller's after the wait. If not, the caller asks again then. */
  isTaken: boolean;
}

/** A wait that an activity sits out. No timer fires much sooner. */
const SHORT_WAIT_MS = 2 * SECOND;

/** Bookings only keep a burst's deliveries from all waking at once. The gap is kept by `freeAt`. */
export function nextTurn({ freeAt, bookedUntil }: Turns, gapMs: number, now: number): [Turn, Turns] {
  const at = Math.max(freeAt, now);
  if (at - now <= SHORT_WAIT_MS)
    return [
      { waitMs: at - now, isTaken: true },
      { freeAt: at + gapMs, bookedUntil },
    ];
  const booked = Math.max(at, bookedUntil);
  return [
    { waitMs: booked - now, isTaken: false },
    { freeAt, bookedUntil: booked + gapMs },
  ];
}
