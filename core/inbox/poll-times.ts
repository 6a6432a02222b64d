import type { PacedAccount } from '../pacing/budget.js';
import { nextWorkingSpan } from '../pacing/calendar.js';
import { backAtWork } from '../pacing/days-off.js';
import { between, seededRandom } from '../random.js';
import { HOUR, SECOND } from '../time.js';
import type { Inbox } from './store/inboxes.js';

/** A reply is most likely soon after a message, so the inbox is not at rest for this long. */
export const QUICK_AFTER_MESSAGE_MS = HOUR;
/** Only a sandbox account can be set to poll more often than this. */
export const IDLE_POLL_SECONDS = 60;
export const IDLE_AFTER_MS = 90 * SECOND;

type PolledAccount = Pick<PacedAccount, 'pace' | 'timeZone'> & { id: string };
type PollTimes = Pick<Inbox, 'polledAt' | 'lastMessageAt' | 'stirredAt'>;

/** Returns the first working time from `from` on, or infinity if none begins before `limit`. */
function firstWorkingTime(account: PolledAccount, from: number, limit: number): number {
  for (let at = from; at <= limit; ) {
    const start = nextWorkingSpan(at, [account.pace.workingHours], account.timeZone)?.start ?? Infinity;
    if (start > limit) break;
    const backAt = backAtWork(account, start);
    if (backAt === null) return start;
    at = backAt;
  }
  return Infinity;
}

/**
 * Returns when the next poll is due. The interval is `inboxPollSeconds` in working hours and for an hour after a message, and
 * `inboxPollSecondsAtRest` otherwise. The jitter is seeded by the last poll, so every caller gets the same time.
 */
export function nextPollAt(
  account: PolledAccount,
  { polledAt, lastMessageAt, stirredAt }: PollTimes,
): number {
  if (!polledAt) return 0;
  const last = polledAt.getTime();
  const random = seededRandom(`${account.id}:${last}`);
  const jitter = between(1, 1.2, random);
  const isIdleSandbox = stirredAt !== null && last - stirredAt.getTime() > IDLE_AFTER_MS;
  const intervalMs = (seconds: number): number =>
    Math.round(Math.max(seconds, isIdleSandbox ? IDLE_POLL_SECONDS : 0) * SECOND * jitter);
  const atWork = last + intervalMs(account.pace.inboxPollSeconds);
  const atRest = last + intervalMs(account.pace.inboxPollSecondsAtRest);

  const earliest = Math.min(atWork, atRest);
  if (lastMessageAt && earliest < lastMessageAt.getTime() + QUICK_AFTER_MESSAGE_MS) return atWork;
  const workBeginsAt = firstWorkingTime(account, earliest, atRest);
  if (workBeginsAt === Infinity) return atRest;
  // The poll comes just before work begins, so that the day's first write knows the night's news. Accounts that share their
  // hours are spread over one interval.
  const leadMs = Math.round(between(0, account.pace.inboxPollSeconds * SECOND, random));
  return Math.max(atWork, workBeginsAt - leadMs);
}
