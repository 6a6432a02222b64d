import type { Priority } from '@temporalio/common';
import { durationMs } from '../duration.js';
import type { StartCommand, WorkflowCommand } from '../jobs/job.js';
import { hasEnded } from '../jobs/job.js';
import { findJob } from '../jobs/store/jobs.js';
import { URGENCY_OF } from '../jobs/urgency.js';
import { priorityOf } from '../priority.js';
import type { Tx } from '../store/store.js';
import { createDossier } from './create.js';
import type { DossierInput } from './dossier.js';
import type { DossierSchedule } from './store/schedules.js';

export const temporalScheduleId = (id: string): string => `dossier-refresh-${id}`;

export function priorityOfSchedule({ tenantId }: Pick<DossierSchedule, 'tenantId'>): Priority {
  return priorityOf(URGENCY_OF.dossier, tenantId);
}

export async function createSchedule(
  tx: Tx,
  {
    input,
    ...schedule
  }: Pick<DossierSchedule, 'id' | 'tenantId' | 'accountId' | 'every' | 'lastJobId'> & { input: DossierInput },
): Promise<void> {
  await tx.db
    .insertInto('dossierSchedules')
    .values({ ...schedule, input: JSON.stringify(input), createdAt: tx.now })
    .execute();
  tx.afterCommit(scheduleCommandOf({ ...schedule, createdAt: tx.now, isPaused: false }));
}

export function scheduleCommandOf({
  id,
  tenantId,
  every,
  createdAt,
  isPaused,
}: Pick<DossierSchedule, 'id' | 'tenantId' | 'every' | 'createdAt' | 'isPaused'>): WorkflowCommand {
  return {
    type: 'schedule',
    workflowId: temporalScheduleId(id),
    workflowType: 'refreshDossier',
    input: { scheduleId: id },
    priority: priorityOfSchedule({ tenantId }),
    everyMs: durationMs(every),
    from: createdAt.getTime(),
    isPaused,
  };
}

/** Starts again a run that the schedule has begun under this id. */
export function refreshCommandOf({ id, tenantId }: DossierSchedule, workflowId: string): StartCommand {
  return {
    type: 'start',
    workflowId,
    workflowType: 'refreshDossier',
    input: { scheduleId: id },
    summary: 'Start a scheduled dossier',
    priority: priorityOfSchedule({ tenantId }),
    attributes: {},
  };
}

export async function deleteSchedules(
  tx: Tx,
  by: { tenantId: string; id: string } | { accountId: string },
): Promise<{ id: string }[]> {
  const deleted = await tx.db
    .deleteFrom('dossierSchedules')
    .where((where) => where.and(by))
    .returning('id')
    .execute();
  for (const { id } of deleted) tx.afterCommit({ type: 'unschedule', workflowId: temporalScheduleId(id) });
  return deleted;
}

/** Starts a schedule's next dossier, unless its last is still at work. Says whether the dossier now exists. */
export async function startScheduledDossier(tx: Tx, id: string, jobId: string): Promise<boolean> {
  const schedule = await tx.db
    .selectFrom('dossierSchedules')
    .selectAll()
    .where('id', '=', id)
    .forNoKeyUpdate()
    .executeTakeFirst();
  if (!schedule) {
    tx.afterCommit({ type: 'unschedule', workflowId: temporalScheduleId(id) });
    return false;
  }
  const last = schedule.lastJobId ? await findJob(tx.db, { id: schedule.lastJobId }) : undefined;
  if (last && (last.id === jobId || !hasEnded(last))) return last.id === jobId;
  await createDossier(tx, jobId, { id: schedule.accountId, tenantId: schedule.tenantId }, schedule.input);
  await tx.db.updateTable('dossierSchedules').set({ lastJobId: jobId }).where('id', '=', id).execute();
  return true;
}
