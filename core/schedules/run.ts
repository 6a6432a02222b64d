import type { Account } from '../accounts/store/accounts.js';
import { AndanteError } from '../errors.js';
import type { Tx } from '../store/store.js';
import { assertListsAreUsable, assertNamesNobodyErased, getAccountOf } from './obstacles.js';
import type { Settings } from './schedule.js';
import { hasOpenRun, noteRun } from './store/runs.js';
import { type Schedule, updateSchedule } from './store/schedules.js';
import { rulesOf } from './types.js';

export const LAST_RUN_IS_OPEN = new AndanteError(
  'conflict',
  "The schedule's last run has not ended, and two runs never overlap.",
  'Wait for that run, or cancel it.',
);

/** Throws what keeps a schedule from running. Its settings are parsed again, so a run gets the defaults of newer settings. */
export async function checkStored(
  tx: Tx,
  schedule: Schedule,
): Promise<{ account: Account; settings: Settings }> {
  const rules = rulesOf(schedule.type);
  const account = await getAccountOf(tx.db, schedule);
  assertNamesNobodyErased(schedule.settings);
  await assertListsAreUsable(tx.db, schedule);
  const parsed = rules.body.safeParse(schedule.settings);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw new AndanteError(
      'invalid_request',
      `The schedule's setting \`${issue?.path.join('.')}\` is no longer valid: ${issue?.message}.`,
      'Change it, and resume the schedule.',
    );
  }
  rules.check(parsed.data, account, tx.now.getTime());
  return { account, settings: parsed.data };
}

/** Creates the jobs of a run, the first of them under `runId`. The caller must hold the schedule's row lock. */
export async function startRun(tx: Tx, schedule: Schedule, runId: string): Promise<string[]> {
  if (await hasOpenRun(tx.db, schedule.id)) throw LAST_RUN_IS_OPEN;
  const { account, settings } = await checkStored(tx, schedule);
  const jobIds = await rulesOf(schedule.type).start(tx, settings, { id: runId, account, schedule });
  await noteRun(tx, schedule.id, jobIds);
  await updateSchedule(tx, schedule.id, { settledThrough: tx.now, skippedAt: null });
  return jobIds;
}
