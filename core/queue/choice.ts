// The rule for who goes next on an account. Every job that asks applies it to the same rows, and so comes to the same choice.
import { classOf, type WaitReason } from '../jobs/wait-reasons.js';
import { type Hold, isBrief } from '../jobs/waiting.js';
import { HOUR, SECOND } from '../time.js';
import { type Contender, isParked, PARKED, QUEUE_CLASSES, type QueueEntry } from './entry.js';

/** If no background job has had a turn for this long, one of them goes ahead of outreach. */
const STARVED_MS = HOUR;
/** A signal would not make a job that is this late any earlier, since no timer fires sooner. */
const TOLERATED_MS = SECOND;

/** One line of the queue, with its entries in order. */
export interface Line<Entry extends QueueEntry> {
  head: Entry;
  entries: Entry[];
}

const byDueTime = (first: QueueEntry, second: QueueEntry): number =>
  first.dueSince - second.dueSince || first.seq - second.seq;

function starvedOf<Entry extends QueueEntry>(
  lines: readonly Line<Entry>[],
  now: number,
): Line<Entry> | undefined {
  const background = lines.filter(({ head }) => head.class === 'background');
  if (background.some(({ head }) => head.lastTurnAt > now - STARVED_MS)) return undefined;
  return background.find(({ head }) => head.dueSince <= now - STARVED_MS);
}

/** The lines by class. Within a class the favoured come first, and then the one that has waited longest for a turn. */
export function linesOf<Entry extends Contender>(entries: readonly Entry[]): Line<Entry>[] {
  const lines = new Map<string, Line<Entry> & { waitsSince: number }>();
  for (const entry of entries.toSorted(byDueTime)) {
    // Only the head counts, since every job that asks sees the heads and must come to the same order. Direct calls do not take turns.
    const waitsSince = Math.max(entry.dueSince, entry.class === 'direct' ? 0 : entry.lineServedAt);
    const line = lines.get(entry.line) ?? { head: entry, entries: [], waitsSince };
    line.entries.push(entry);
    lines.set(entry.line, line);
  }
  const rankOf = ({ head }: Line<Entry>): number =>
    QUEUE_CLASSES.indexOf(head.class) - (head.isFavoured ? 0.5 : 0);
  return [...lines.values()].sort(
    (first, second) => rankOf(first) - rankOf(second) || first.waitsSince - second.waitsSince,
  );
}

/** When a wait ends. One that has no time never does. */
export const dueAt = (hold: Hold | null, now: number): number =>
  Math.max(now, hold ? (hold.until ?? Infinity) : now);

/** The reason of a wait that outlasts the ordinary gaps and breaks. */
export const lastingReasonOf = (hold: Hold | null): WaitReason | null =>
  hold && !isBrief(hold) ? hold.reason : null;

/** Of the lines that are ready soonest, the first. A line whose budget is spent is not ready, and so is in nobody's way. */
function nextOf(lines: readonly Line<Contender>[], now: number): Contender | undefined {
  const soonest = Math.min(...lines.map(({ head }) => dueAt(head.hold, now)));
  const ready = lines.filter(({ head }) => dueAt(head.hold, now) === soonest);
  const isDirect = ready[0]?.head.class === 'direct';
  return ((!isDirect && starvedOf(ready, now)) || ready[0])?.head;
}

/**
 * What the first entry of each line must wait for, by job id. The one that goes next gets its time, and one that a cap, the hours or
 * the account holds gets that reason. Every other entry is parked.
 */
export function chooseWaits(contenders: readonly Contender[], now: number): Map<string, Hold | null> {
  const lines = linesOf(contenders.filter(({ isBehind }) => !isBehind));
  const next = nextOf(lines, now);
  return new Map(
    lines.map(({ head }) => [head.jobId, head === next || lastingReasonOf(head.hold) ? head.hold : PARKED]),
  );
}

/** Whether a job would sleep past its time, or show a reason that is not the true one, unless it is signalled. */
export function mustBeCalled({ told, isCalled }: QueueEntry, wait: Hold | null, now: number): boolean {
  const comesAt = dueAt(told, now);
  if (isCalled || comesAt === now) return false;
  return comesAt > dueAt(wait, now) + TOLERATED_MS || lastingReasonOf(told) !== lastingReasonOf(wait);
}

/** Whether another job has taken the very time that this one's timer is set for. A signal costs less than the activity that would find that out. */
export function hasLostItsTime(
  { jobId, told, isCalled }: QueueEntry,
  waits: ReadonlyMap<string, Hold | null>,
  now: number,
): boolean {
  if (isCalled || !told?.until || classOf(told.reason) !== 'turn') return false;
  const { until } = told;
  const wait = waits.get(jobId);
  const isToBeParked = wait === undefined || isParked(wait);
  const isTaken = [...waits.values()].some((other) => other?.until === until);
  return isToBeParked && isTaken && until > now + TOLERATED_MS;
}
