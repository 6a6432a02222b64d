import { type Fired, fireSchedule } from '../../core/schedules/fire.js';
import type { Firing } from '../../core/schedules/schedule.js';
import type { Dependencies } from '../dependencies.js';

export interface ScheduleActivities {
  startScheduledRun(fired: Fired): Promise<Firing>;
}

export function createScheduleActivities({ store }: Dependencies): ScheduleActivities {
  return { startScheduledRun: (fired) => fireSchedule(store, fired) };
}
