import { HOUR, MINUTE, SECOND } from '../time.js';
import type { Budget } from './budget.js';
import { type Breaks, type Gap, type Pace, shortestSeconds } from './pace.js';

// What steps and breaks cost on average. The gate draws each gap and break at random, in rhythm.ts.

const REQUESTS_MS = 200;

const middleOf = ({ min, max }: Breaks['shortMinutes']): number => (min + max) / 2;

const gapAfter = ({ gaps }: Pace, kind: Budget | 'other'): Gap =>
  gaps[kind === 'profile' || kind === 'search' ? kind : 'other'];

function meanMs(gap: Gap): number {
  const weight = gap.reduce((sum, band) => sum + band.weight, 0);
  const total = gap.reduce((sum, band) => sum + (band.weight * (band.minSeconds + band.maxSeconds)) / 2, 0);
  return (total / weight) * SECOND;
}

function shareOfShortBreakMs({ breaks }: Pace): number {
  return breaks ? (middleOf(breaks.shortMinutes) * MINUTE) / middleOf(breaks.shortAfterActions) : 0;
}

/** How long one step of a campaign keeps its account from any other step, including its share of the short breaks. */
export function meanStepMs(pace: Pace, kind: Budget | 'other'): number {
  return REQUESTS_MS + meanMs(gapAfter(pace, kind)) + shareOfShortBreakMs(pace);
}

/** The time from one campaign write to the next. Reads fit in between. */
export function meanWriteMs(pace: Pace): number {
  return REQUESTS_MS + meanMs(pace.gaps.write) + shareOfShortBreakMs(pace);
}

/** A direct call takes no breaks, and leaves only the shortest gap. */
export function directCallMs(pace: Pace, kind: Budget | 'other'): number {
  return REQUESTS_MS + shortestSeconds(gapAfter(pace, kind)) * SECOND;
}

/** The time that passes during `workMs` of work, including the long breaks. */
export function withLongBreaks(breaks: Breaks | null, workMs: number): number {
  if (!breaks) return workMs;
  const count = Math.floor(workMs / (middleOf(breaks.longAfterHours) * HOUR));
  return workMs + count * middleOf(breaks.longMinutes) * MINUTE;
}

/** The work that fits into `elapsedMs` between the long breaks. */
export function withoutLongBreaks(breaks: Breaks | null, elapsedMs: number): number {
  if (!breaks) return elapsedMs;
  const stretchMs = middleOf(breaks.longAfterHours) * HOUR;
  const cycleMs = stretchMs + middleOf(breaks.longMinutes) * MINUTE;
  return Math.floor(elapsedMs / cycleMs) * stretchMs + Math.min(elapsedMs % cycleMs, stretchMs);
}
