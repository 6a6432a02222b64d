import { AndanteError } from '../errors.js';
import type { Store, Tx } from '../store/store.js';
import { reasonFor } from './obstacles.js';
import { LAST_RUN_IS_OPEN, startRun } from './run.js';
import type { Firing } from './schedule.js';
import { stopSchedule } from './status.js';
import { findJobIdsOfRun } from './store/runs.js';
import { lockSchedule, type Schedule, updateSchedule } from './store/schedules.js';

export interface Fired {
  scheduleId: string;
  temporalId: string;
  /** The same on every attempt, so a retry starts nothing twice. */
  runId: string;
  firedAt: number;
}

const skipped = (why: Firing['skipped']): Firing => ({ jobIds: [], skipped: why });

/** Once Temporal has a pause, it fires only when someone triggers it, and that counts as a request for one run. */
function isHeldByPause({ pauseReason, statusSentAt }: Schedule, firedAt: number): boolean {
  if (pauseReason !== 'paused') return pauseReason !== null;
  return statusSentAt === null || firedAt < statusSentAt.getTime();
}

async function startDueRun(tx: Tx, { scheduleId, temporalId, runId, firedAt }: Fired): Promise<Firing> {
  const schedule = await lockSchedule(tx, scheduleId);
  if (!schedule) {
    // After a restore, Temporal still has the schedules that were made since the backup.
    tx.afterCommit({ type: 'schedule', workflowId: temporalId });
    return skipped('deleted');
  }
  const jobIds = await findJobIdsOfRun(tx.db, runId);
  if (jobIds.length > 0) return { jobIds, skipped: null };
  if (isHeldByPause(schedule, firedAt)) return skipped(schedule.pauseReason);
  return { jobIds: await startRun(tx, schedule, runId), skipped: null };
}

/** A refusal that passes by itself costs one run. Any other pauses the schedule. */
async function noteRefusal(tx: Tx, scheduleId: string, refusal: AndanteError): Promise<Firing> {
  const schedule = await lockSchedule(tx, scheduleId);
  if (!schedule) return skipped('deleted');
  if (refusal === LAST_RUN_IS_OPEN || refusal.code === 'rate_limited') {
    await updateSchedule(tx, scheduleId, { settledThrough: tx.now, skippedAt: tx.now });
    return skipped(refusal === LAST_RUN_IS_OPEN ? 'last_run_open' : 'too_many_jobs');
  }
  await stopSchedule(tx, schedule, refusal);
  return skipped(reasonFor(refusal));
}

/** Temporal says that a run is due, and Postgres decides whether one starts. */
export async function fireSchedule(store: Store, fired: Fired): Promise<Firing> {
  try {
    return await store.transact((tx) => startDueRun(tx, fired));
  } catch (error) {
    if (!(error instanceof AndanteError) || error.code === 'unavailable') throw error;
    // The refusal has rolled back whatever the run had stored, so it is noted in a transaction of its own.
    return store.transact((tx) => noteRefusal(tx, fired.scheduleId, error));
  }
}
