// When a workflow continues as new. A worker keeps about 1 kB for each event of a cached run, and replays them all once it has dropped it.
import { workflowInfo } from '@temporalio/workflow';
import type { Waiting } from '../../core/jobs/waiting.js';
import { MINUTE } from '../../core/time.js';

const MOST_EVENTS = 500;
/** Busy loops all grow at once, so this decides where an overloaded worker's memory levels off. */
const MOST_EVENTS_OF_LOOP = 250;
/** Most runs are at rest at any moment, so they hold most of a worker's memory. */
const MOST_EVENTS_AT_REST = 150;
/** Longer than a gap between two reads, and shorter than a break or the time between two polls. */
const REST_MS = 4 * MINUTE;

export function isRunLong(): boolean {
  const { historyLength, continueAsNewSuggested } = workflowInfo();
  return continueAsNewSuggested || historyLength >= MOST_EVENTS;
}

/** For a loop of like steps, before it waits for the next. */
export function isLoopLong({ reason, until }: Waiting): boolean {
  // Jobs that take turns are parked after every step, and mostly not for long.
  const isRest = until === null ? reason !== 'queue' : Date.parse(until) - Date.now() >= REST_MS;
  return workflowInfo().historyLength >= (isRest ? MOST_EVENTS_AT_REST : MOST_EVENTS_OF_LOOP);
}
