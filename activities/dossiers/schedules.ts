import { startScheduledDossier } from '../../core/dossiers/schedules.js';
import type { Dependencies } from '../dependencies.js';

export interface ScheduleActivities {
  startScheduledDossier(input: { scheduleId: string; jobId: string }): Promise<boolean>;
}

export function createScheduleActivities({ store }: Dependencies): ScheduleActivities {
  return {
    startScheduledDossier: ({ scheduleId, jobId }) =>
      store.transact((tx) => startScheduledDossier(tx, scheduleId, jobId)),
  };
}
