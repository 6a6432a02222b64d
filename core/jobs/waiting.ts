import { isoTime } from '../time.js';
import { classOf, describeWait, type WaitReason } from './wait-reasons.js';

export const HELD_AFTER_RESTORE =
  'All writes are held, because this data was restored from a backup or a copy. Repeat any do-not-contact entries, stops and erasures made since then, and then release the writes.';

/** The ordinary pauses of work that is under way. */
export function isBrief({ reason }: { reason: WaitReason }): boolean {
  return classOf(reason) === 'turn' || classOf(reason) === 'check';
}

/** Worth an event in the history, so that all who wait for it can be listed. */
export function isLong(waiting: { reason: WaitReason }): boolean {
  return !isBrief(waiting) && classOf(waiting.reason) !== 'routine';
}

/** A reason not to go on yet. With no `until`, the work parks until something wakes it. */
export interface Hold {
  reason: WaitReason;
  until: number | null;
}

/** A hold as users see it. */
export interface Waiting {
  reason: WaitReason;
  until: string | null;
  message: string;
}

export function explain({ reason, until }: Hold): Waiting {
  const { message: cause, route } = describeWait(reason);
  const message = route ? `${cause}; ${route}` : cause;
  return { reason, until: until === null ? null : isoTime(until), message };
}

/** The message without its API route, for the dashboard. */
export function causeOf({ reason, message }: Pick<Waiting, 'reason' | 'message'>): string {
  const { route } = describeWait(reason);
  return route ? message.replace(`; ${route}`, '') : message;
}

/** The hold that lasts longest, of those that have not run out. The first of equals wins. */
export function longestHold(holds: readonly Hold[], now: number): Hold | null {
  const end = (hold: Hold): number => hold.until ?? Infinity;
  return holds
    .filter((hold) => end(hold) > now)
    .reduce<Hold | null>((longest, hold) => (longest && end(longest) >= end(hold) ? longest : hold), null);
}
