import { randomUUID } from 'node:crypto';
import { taskQueueOf } from '../../core/temporal/task-queue.js';
import { eventually } from './eventually.js';

/** Starts the workflow that a schedule's Temporal Schedule would, for the time-skipping server, which has no Schedules. */
export async function fireSchedule(system, { id, scheduleId }) {
  const handle = await system.temporal.workflow.start('runSchedule', {
    workflowId: `${scheduleId}-${randomUUID()}`,
    taskQueue: taskQueueOf(system.settings),
    args: [{ scheduleId: id }],
  });
  return handle.result();
}

/** Creates a schedule, weekly unless the body says otherwise, and gives it with ways to look at it. */
export async function scheduleFor(system, user, body) {
  const { schedule } = await user.post('/schedules', { every: '1w', ...body });
  const path = `/schedules/${schedule.id}`;
  const read = async () => (await user.get(path)).schedule;
  return {
    ...schedule,
    path,
    read,
    inTemporal: system.temporal.schedule.getHandle(schedule.scheduleId),
    /** Its runs, oldest first, once at least this many have ended. */
    endedRuns: (count) =>
      eventually(async () => {
        const ended = (await read()).runs.filter(({ endedAt }) => endedAt).reverse();
        return ended.length >= count && ended;
      }),
    async listed() {
      const { leads } = await user.get(`/lists/${schedule.listId}/leads`);
      return leads.map(({ memberId }) => memberId);
    },
  };
}
