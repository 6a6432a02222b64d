import type { Selectable } from 'kysely';
import type { DossierInput } from '../domain/dossier/dossier.js';
import { hasEnded } from '../domain/job.js';
import { durationMs } from '../domain/outreach/sequence.js';
import type { Db } from './database.js';
import { createDossier } from './dossiers.js';
import { findJob } from './jobs.js';
import { type Page, type PageQuery, readPage } from './paging.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type DossierSchedule = Selectable<Tables['dossierSchedules']>;

export const temporalScheduleId = (id: string): string => `dossier-refresh-${id}`;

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
  const everyMs = durationMs(schedule.every);
  tx.afterCommit({
    type: 'schedule',
    workflowId: temporalScheduleId(schedule.id),
    workflowType: 'refreshDossier',
    input: { scheduleId: schedule.id },
    everyMs,
    from: tx.now.getTime(),
  });
}

export function listSchedules(
  db: Db,
  by: { tenantId: string; id?: string },
  page: PageQuery,
): Promise<Page<DossierSchedule>> {
  return readPage(
    db
      .selectFrom('dossierSchedules')
      .selectAll()
      .where((where) => where.and(by)),
    page,
  );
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
