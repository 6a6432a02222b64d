import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { durationMs } from '../../core/duration.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { createSchedule, deleteSchedule, editSchedule, versionOf } from '../../core/schedules/manage.js';
import { startRun } from '../../core/schedules/run.js';
import { MOST_SCHEDULES, SCHEDULE_TYPES } from '../../core/schedules/schedule.js';
import { pauseSchedule, resumeSchedule } from '../../core/schedules/status.js';
import { listSchedules, type Schedule } from '../../core/schedules/store/schedules.js';
import { listsOf } from '../../core/schedules/types.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { HOUR, SECOND } from '../../core/time.js';
import { assertVersion } from '../../core/version.js';
import { requireAccount } from '../http/auth.js';
import { type Call, route } from '../http/route.js';
import { idParams, isId } from '../http/schemas.js';
import { getList } from '../lists/routes.js';
import { assertMayChangeList } from '../tenants/account-limit.js';
import { editedSettings, newScheduleSchema, scheduleEditSchema } from './bodies.js';
import { getSchedule, lockFound, presentSchedules, scheduleSchema, showSchedule } from './schedule.js';

const RUNS_LISTED = 3;

const needsApproval = ({ keyScope }: Call): boolean => keyScope !== 'write';

function assertIsSlowEnough({ tenant }: Call, every: string): void {
  if (durationMs(every) >= (tenant.sandbox ? 10 * SECOND : HOUR)) return;
  const [shortest, inWords] = tenant.sandbox ? ['10s', '10 seconds'] : ['1h', 'an hour'];
  throw new AndanteError(
    'invalid_request',
    `body.every: The time between two runs must be at least ${inWords}.`,
    forPrograms(`Set \`every\` to "${shortest}" or more.`),
  ).at('every', `Enter at least ${inWords}.`);
}

/** The lists that a request names must exist. */
async function assertHasLists(call: Call, given: Schedule['settings']): Promise<void> {
  for (const id of [given.listId, given.changedListId]) if (isId(id)) await getList(call, id);
}

async function assertMayFillList(call: Call, schedule: Pick<Schedule, 'type' | 'settings'>): Promise<void> {
  const { fillsListId } = listsOf(schedule);
  if (isId(fillsListId)) await assertMayChangeList(call, fillsListId);
}

export async function removeSchedule(call: Call, schedule: Schedule): Promise<{ id: string }> {
  await call.store.transact(async (tx) => deleteSchedule(tx, await lockFound(tx, schedule)));
  return { id: schedule.id };
}

const oneSchedule = { params: idParams, data: z.object({ schedule: scheduleSchema }) };

export const scheduleRoutes = [
  route({
    method: 'POST',
    path: '/schedules',
    name: 'createSchedule',
    needs: 'write_with_approval',
    summary: 'Run a search, a crawl, another source or a watch regularly',
    description: `The body is that of the one-off request, with \`type\` and \`every\`. The first run starts at once. A tenant can have ${MOST_SCHEDULES} schedules.`,
    headers: ['X-User-Id', 'Idempotency-Key'],
    body: newScheduleSchema,
    status: 201,
    data: oneSchedule.data,
    async handle(call) {
      const { type, every, name, ...settings } = call.body;
      const account = await call.account();
      assertIsSlowEnough(call, every);
      await assertHasLists(call, settings);
      await assertMayFillList(call, { type, settings });
      const request = { type, every, name, settings, needsApproval: needsApproval(call) };
      const { id } = await call.once(async (tx, id) =>
        startRun(tx, await createSchedule(tx, account, { ...request, id }), randomUUID()),
      );
      return { schedule: await showSchedule(call, id) };
    },
  }),
  route({
    method: 'GET',
    path: '/schedules',
    name: 'listSchedules',
    summary: 'List schedules, each with its last runs',
    query: pageQuery.extend({
      type: z.enum(SCHEDULE_TYPES).optional(),
      listId: idParams.shape.id.optional().describe('Only schedules that add to this list or read it.'),
    }),
    data: z.object({ schedules: z.array(scheduleSchema), nextCursor }),
    async handle(call) {
      const { type, listId, ...page } = call.query;
      const { rows, nextCursor } = await listSchedules(call.store.db, { ...call.reach, type, listId }, page);
      return { schedules: await presentSchedules(call, rows, RUNS_LISTED), nextCursor };
    },
  }),
  route({
    ...oneSchedule,
    method: 'GET',
    path: '/schedules/:id',
    name: 'getSchedule',
    summary: 'Show a schedule, with its last runs and what each added',
    handle: async (call) => ({ schedule: await showSchedule(call, call.params.id) }),
  }),
  route({
    ...oneSchedule,
    method: 'PATCH',
    path: '/schedules/:id',
    name: 'editSchedule',
    needs: 'write_with_approval',
    summary: 'Change a schedule, starting with its next run',
    description:
      "Send any setting of the schedule's type to replace it, or null to remove it. A new `every` counts from now.",
    body: scheduleEditSchema,
    async handle(call) {
      const { name, every, userId, version, ...given } = call.body;
      const schedule = await getSchedule(call, call.params.id);
      const account = userId ? await requireAccount(call.store.db, call.tenant, userId) : undefined;
      if (every) assertIsSlowEnough(call, every);
      await assertHasLists(call, given);
      const isOnlyRenamed = !every && !account && Object.keys(given).length === 0;
      await call.store.transact(async (tx) => {
        const current = await lockFound(tx, schedule);
        assertVersion(version, versionOf(current));
        const settings = isOnlyRenamed ? undefined : editedSettings(current, given);
        if (settings) await assertMayFillList(call, { type: current.type, settings });
        await editSchedule(tx, current, {
          name,
          every,
          account,
          settings,
          needsApproval: needsApproval(call),
        });
      });
      return { schedule: await showSchedule(call, schedule.id) };
    },
  }),
  route({
    method: 'DELETE',
    path: '/schedules/:id',
    name: 'deleteSchedule',
    summary: 'Delete a schedule',
    description: 'Its list is kept, and a run in progress continues.',
    params: idParams,
    data: z.object({ id: z.string() }),
    handle: async (call) => removeSchedule(call, await getSchedule(call, call.params.id)),
  }),
  route({
    ...oneSchedule,
    method: 'POST',
    path: '/schedules/:id/pause',
    name: 'pauseSchedule',
    needs: 'write_with_approval',
    summary: 'Pause a schedule',
    description: 'No new run starts. A run in progress continues unless you also pause its job.',
    async handle(call) {
      const schedule = await getSchedule(call, call.params.id);
      await call.store.transact(async (tx) => pauseSchedule(tx, await lockFound(tx, schedule)));
      return { schedule: await showSchedule(call, schedule.id) };
    },
  }),
  route({
    ...oneSchedule,
    method: 'POST',
    path: '/schedules/:id/resume',
    name: 'resumeSchedule',
    needs: 'write_with_approval',
    summary: 'Resume a schedule',
    description: 'The next run starts at its usual time.',
    async handle(call) {
      const schedule = await getSchedule(call, call.params.id);
      await assertMayFillList(call, schedule);
      await call.store.transact(async (tx) =>
        resumeSchedule(tx, await lockFound(tx, schedule), needsApproval(call)),
      );
      return { schedule: await showSchedule(call, schedule.id) };
    },
  }),
  route({
    method: 'POST',
    path: '/schedules/:id/run',
    name: 'runSchedule',
    needs: 'write_with_approval',
    summary: 'Start a run now',
    description: 'Returns 409 if the last run has not ended. The times of later runs do not change.',
    headers: ['Idempotency-Key'],
    params: idParams,
    data: oneSchedule.data.extend({ jobId: z.string().describe("The run's first job.") }),
    async handle(call) {
      const schedule = await getSchedule(call, call.params.id);
      await assertMayFillList(call, schedule);
      const { id: jobId } = await call.once(async (tx, runId) => {
        const current = await lockFound(tx, schedule);
        await startRun(
          tx,
          { ...current, needsApproval: current.needsApproval || needsApproval(call) },
          runId,
        );
      });
      return { schedule: await showSchedule(call, schedule.id), jobId };
    },
  }),
];
