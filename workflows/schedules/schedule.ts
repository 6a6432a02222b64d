import { proxyActivities, uuid4, workflowInfo } from '@temporalio/workflow';
import type { ScheduleActivities } from '../../activities/schedules/fire.js';
import type { Firing, ScheduleInput } from '../../core/schedules/schedule.js';
import { PATIENTLY } from '../jobs/activities.js';
import { isId, startedByHand } from '../jobs/started-by-hand.js';

const { startScheduledRun } = proxyActivities<ScheduleActivities>({
  startToCloseTimeout: '1 minute',
  retry: PATIENTLY,
  summary: 'Start a run, unless the last one is still open',
});

/**
 * What every Temporal Schedule starts. It creates the same jobs as the one-off request would, and ends at once with their ids.
 * They are not its children, so they outlive it through upgrades and restores as any job does.
 */
export async function runSchedule(input: ScheduleInput): Promise<Firing> {
  const { workflowId, startTime } = workflowInfo();
  const scheduleId = input?.scheduleId;
  if (!isId(scheduleId) || !workflowId.includes(scheduleId)) throw startedByHand();
  // Temporal names the workflow after its Schedule, whose id ends with ours, and adds the time.
  const temporalId = workflowId.slice(0, workflowId.indexOf(scheduleId)) + scheduleId;
  return startScheduledRun({ scheduleId, temporalId, runId: uuid4(), firedAt: startTime.getTime() });
}
