import { durationMs } from '../duration.js';
import { SECOND } from '../time.js';

export interface Timetable {
  every: string;
  countsFrom: Date;
}

const inWholeSeconds = (ms: number): number => ms - (ms % SECOND);

/** As Temporal takes it: in whole seconds, and counted from 1970. */
export function intervalOf({ every, countsFrom }: Timetable): { every: number; offset: number } {
  const everyMs = inWholeSeconds(durationMs(every));
  return { every: everyMs, offset: inWholeSeconds(countsFrom.getTime()) % everyMs };
}

/** The first time after `time` at which a run is due. */
export function nextRunAfter(timetable: Timetable, time: number): number {
  const { every, offset } = intervalOf(timetable);
  return offset + (Math.floor((time - offset) / every) + 1) * every;
}

export function hasMissedRun(schedule: Timetable & { settledThrough: Date }, now: number): boolean {
  return nextRunAfter(schedule, schedule.settledThrough.getTime()) <= now;
}
