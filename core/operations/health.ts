import { HOUR, MINUTE, SECOND } from '../time.js';
import type { Operation } from './operations.js';

/** An unbroken run of reads for which no strategy worked. */
export interface Failing {
  since: number;
  at: number;
  count: number;
  /** Hashes of what the last of them were about. */
  subjects: string[];
  message: string;
  /** LinkedIn responded with 500, which may pass by itself. */
  mayPass: boolean;
  restsUntil: number | null;
}

export interface Health {
  workedAt?: number;
  /** Only a way that gives less still works. */
  isDegraded?: boolean;
  failing?: Failing;
}

/** How LinkedIn responds to one account. An operation that it has not used is absent. */
export type Healths = Partial<Record<Operation, Health>>;

/** What came of one read, with all its strategies. */
export type Verdict =
  | { outcome: 'worked'; strategy: string; isDegraded?: boolean }
  | { outcome: 'failed'; count: number; subject?: string; message: string; mayPass: boolean };

export const FAILURES_TO_REST = 3;
const LONGEST_REST_MS = 6 * HOUR;
/** So that a healthy step seldom has anything to store. */
const SUCCESS_NOTED_EVERY_MS = MINUTE;

export const isUnavailable = (health: Health | undefined): boolean =>
  (health?.failing?.count ?? 0) >= FAILURES_TO_REST;

function restAfter(count: number, mayPass: boolean): number {
  const earlierRests = count - FAILURES_TO_REST;
  return Math.min(mayPass ? 30 * SECOND * 3 ** earlierRests : 2 * HOUR * 2 ** earlierRests, LONGEST_REST_MS);
}

/** Gives the same object if nothing worth storing has changed. */
export function healthAfter(health: Health | undefined, verdict: Verdict, at: number): Health {
  if (verdict.outcome === 'worked') {
    const { isDegraded } = verdict;
    const isKnown =
      health?.workedAt &&
      !health.failing &&
      health.isDegraded === isDegraded &&
      at - health.workedAt < SUCCESS_NOTED_EVERY_MS;
    return isKnown ? health : { workedAt: at, isDegraded };
  }
  const { subject, message, mayPass } = verdict;
  const before = health?.failing;
  // However it was found out, the first rest is the shortest.
  const count = Math.min(
    (before?.count ?? 0) + verdict.count,
    Math.max(FAILURES_TO_REST, (before?.count ?? 0) + 1),
  );
  return {
    workedAt: health?.workedAt,
    failing: {
      since: before?.since ?? at,
      at,
      count,
      subjects: [...new Set([...(before?.subjects ?? []), ...(subject ? [subject] : [])])].slice(
        -FAILURES_TO_REST,
      ),
      message,
      mayPass,
      restsUntil: count >= FAILURES_TO_REST ? at + restAfter(count, mayPass) : null,
    },
  };
}

/** Until when no request is made. Someone who asks by hand is let through sooner, since they may have mended something. */
export function restOf(health: Health | undefined, { isByHand = false } = {}): number {
  const { restsUntil, at = 0, count = 0 } = health?.failing ?? {};
  if (!restsUntil) return 0;
  if (!isByHand) return restsUntil;
  return Math.min(restsUntil, at + 5 * SECOND * 2 ** (count - FAILURES_TO_REST), at + 5 * MINUTE);
}

/** After new ids have come, each is worth one more try at once. */
export function withoutRests(healths: Healths): Healths {
  return Object.fromEntries(
    Object.entries(healths).map(([operation, health]) => [
      operation,
      { ...health, failing: health.failing && { ...health.failing, restsUntil: null } },
    ]),
  );
}
