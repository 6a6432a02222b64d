import type { AndanteError } from '../errors.js';
import type { Tx } from '../store/store.js';
import { recordEvent } from '../webhooks/record-event.js';
import { OBSTACLES, reasonFor } from './obstacles.js';
import { checkStored } from './run.js';
import { lockSchedulesUsing, type Schedule, type ScheduleChange, updateSchedule } from './store/schedules.js';

// The caller of each function that takes a schedule must hold its row lock.

/** Owes Temporal a look at the schedule's row. */
export function tellTemporal(tx: Tx, { temporalId }: Schedule): void {
  tx.afterCommit({ type: 'schedule', workflowId: temporalId });
}

async function changeStatus(tx: Tx, schedule: Schedule, change: ScheduleChange): Promise<void> {
  await updateSchedule(tx, schedule.id, { ...change, statusSentAt: null });
  tellTemporal(tx, schedule);
}

/** A schedule that has paused itself keeps its reason. A run that is under way goes on. */
export function pauseSchedule(tx: Tx, schedule: Schedule): Promise<void> {
  return changeStatus(tx, schedule, { pauseReason: schedule.pauseReason ?? 'paused' });
}

/** Whoever resumes a schedule answers for it, so `needsApproval` is that of their key. */
export async function resumeSchedule(tx: Tx, schedule: Schedule, needsApproval: boolean): Promise<void> {
  await checkStored(tx, { ...schedule, needsApproval });
  await changeStatus(tx, schedule, {
    pauseReason: null,
    pauseMessage: null,
    needsApproval,
    // Runs that fell due during a pause are not made up for.
    ...(schedule.pauseReason && { settledThrough: tx.now }),
  });
}

/** Pauses a schedule that cannot run, and reports it once. */
export async function stopSchedule(tx: Tx, schedule: Schedule, obstacle: AndanteError): Promise<void> {
  const reason = reasonFor(obstacle);
  if (schedule.pauseReason === reason) return;
  const message = `${obstacle.message} ${obstacle.hint?.text ?? obstacle.action}`;
  await changeStatus(tx, schedule, { pauseReason: reason, pauseMessage: message });
  const { id: scheduleId, tenantId, name } = schedule;
  // The events of an account are deleted with it.
  const accountId = reason === 'account_deleted' ? null : schedule.accountId;
  await recordEvent(tx, { tenantId, accountId }, 'schedule_paused', { scheduleId, name, reason, message });
}

export async function stopSchedulesOfAccount(tx: Tx, accountId: string): Promise<void> {
  for (const schedule of await lockSchedulesUsing(tx, accountId))
    await stopSchedule(tx, schedule, OBSTACLES.account_deleted);
}

export async function stopSchedulesOfList(tx: Tx, listId: string): Promise<void> {
  for (const schedule of await lockSchedulesUsing(tx, listId))
    await stopSchedule(tx, schedule, OBSTACLES.list_deleted);
}
