import { z } from 'zod';
import { JOB_STATUSES } from '../../core/jobs/job.js';
import { leftOutList } from '../../core/results/left-out.js';
import { missingList } from '../../core/results/missing.js';
import { runsOf } from '../../core/schedules/history.js';
import { versionOf } from '../../core/schedules/manage.js';
import { PAUSE_REASONS, SCHEDULE_TYPES, type ScheduleType } from '../../core/schedules/schedule.js';
import { findJobsOfLastRuns } from '../../core/schedules/store/runs.js';
import { findSchedule, lockSchedule, type Schedule } from '../../core/schedules/store/schedules.js';
import { nextRunAfter } from '../../core/schedules/timetable.js';
import { timestamp } from '../../core/schemas.js';
import type { Tx } from '../../core/store/store.js';
import { versionSchema } from '../../core/version.js';
import type { Call } from '../http/route.js';
import { found, problemSchema } from '../http/schemas.js';
import { temporalUrlOf } from '../jobs/control.js';

const runSchema = z
  .object({
    id: z.string().describe("Also the id of the run's first job."),
    jobIds: z.array(z.string()).describe('One job, or one dossier for each company.'),
    openJobId: z
      .string()
      .nullable()
      .describe('The first job that has not ended. Its progress says why the run waits.'),
    status: z.enum(JOB_STATUSES),
    startedAt: timestamp,
    endedAt: timestamp.nullable(),
    added: z.number().describe('How many people the run added to a list, or how many dossiers it completed.'),
    stoppedEarly: z.boolean().describe('Whether the run stopped paging early because it found nobody new.'),
    missing: missingList,
    leftOut: leftOutList,
    error: problemSchema.nullable(),
  })
  .meta({ title: 'ScheduleRun' });

export const scheduleSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    type: z.enum(SCHEDULE_TYPES),
    every: z.string(),
    status: z.enum(['active', 'paused']),
    pauseReason: z
      .enum(PAUSE_REASONS)
      .nullable()
      .describe('`paused` if a user paused it. Any other value means that it paused itself.'),
    pauseMessage: z.string().nullable().describe('Why it paused itself, and what to do.'),
    nextRunAt: timestamp.nullable().describe('Null while it is paused.'),
    skippedAt: timestamp
      .nullable()
      .describe('Set if the most recent run was skipped because earlier work had not ended.'),
    accountId: z.string().nullable(),
    listId: z.string().nullable().describe('The list that it adds to, or that it reads again.'),
    changedListId: z.string().nullable(),
    settings: z.record(z.string(), z.unknown()),
    runs: z.array(runSchema).describe('The latest runs, newest first.'),
    scheduleId: z.string().describe('Its id in Temporal.'),
    scheduleUrl: z.string().nullable().describe('Its page in the Temporal UI.'),
    version: versionSchema,
    createdAt: timestamp,
  })
  .meta({ title: 'Schedule' });
export type ShownSchedule = z.infer<typeof scheduleSchema>;

export async function presentSchedules(
  call: Call,
  schedules: readonly Schedule[],
  mostRuns: number,
): Promise<ShownSchedule[]> {
  const { db, clock } = call.store;
  const ids = schedules.map(({ id }) => id);
  const jobs = await findJobsOfLastRuns(db, call.reach, ids, mostRuns);
  return schedules.map((schedule) => ({
    ...schedule,
    status: schedule.pauseReason ? 'paused' : 'active',
    nextRunAt: schedule.pauseReason ? null : new Date(nextRunAfter(schedule, clock.now())),
    listId: (schedule.settings.listId as string | undefined) ?? null,
    changedListId: (schedule.settings.changedListId as string | undefined) ?? null,
    runs: runsOf(schedule, jobs),
    scheduleId: schedule.temporalId,
    scheduleUrl: temporalUrlOf(call, `schedules/${schedule.temporalId}`),
    version: versionOf(schedule),
  }));
}

export function getSchedule({ store, tenant }: Call, id: string, type?: ScheduleType): Promise<Schedule> {
  const by = { tenantId: tenant.id, id, ...(type && { type }) };
  return found(findSchedule(store.db, by), 'schedule', '/api/schedules');
}

const RUNS_SHOWN = 20;

export async function showSchedule(call: Call, id: string): Promise<ShownSchedule> {
  const [shown] = await presentSchedules(call, [await getSchedule(call, id)], RUNS_SHOWN);
  return shown as ShownSchedule;
}

/** For a schedule that `getSchedule` has found, and that someone may have deleted since. */
export function lockFound(tx: Tx, { id }: Schedule): Promise<Schedule> {
  return found(lockSchedule(tx, id), 'schedule', '/api/schedules');
}
