import { type Account, updateAccount } from '../accounts/store/accounts.js';
import type { Tx } from '../store/store.js';
import { isoTime } from '../time.js';
import { recordEvent } from '../webhooks/record-event.js';
import { type Health, healthAfter, isUnavailable } from './health.js';
import { judgeUntried, type LearntId } from './learnt-ids.js';
import type { Logbook } from './logbook.js';
import { OPERATIONS, type Operation, remedyFor } from './operations.js';
import { saveJudgement } from './store/learnt-ids.js';
import { saveMisses } from './store/unread-answers.js';

async function announce(tx: Tx, account: Account, operation: Operation, { failing }: Health): Promise<void> {
  const [source, { reads }] = [{ tenantId: account.tenantId, accountId: account.id }, OPERATIONS[operation]];
  if (failing)
    return recordEvent(tx, source, 'operation_unavailable', {
      operation,
      failingSince: isoTime(failing.since),
      message: failing.message,
      action: remedyFor(operation),
    });
  await recordEvent(tx, source, 'operation_recovered', {
    operation,
    message: `Andante can read ${reads} again.`,
  });
  tx.announce({ type: 'operations', accountId: account.id });
}

/** Stores what a step found out, on the account's row that the step has locked anyway. A healthy step adds no statement. */
export async function recordLogbook(
  tx: Tx,
  account: Account,
  logbook: Logbook,
  learnt: readonly LearntId[],
): Promise<void> {
  for (const { operation, verdict, at } of logbook.verdicts) {
    const before = account.operations[operation];
    const after = healthAfter(before, verdict, at);
    if (after === before) continue;
    updateAccount(tx, account, { operations: JSON.stringify({ ...account.operations, [operation]: after }) });
    if (isUnavailable(after) !== isUnavailable(before)) await announce(tx, account, operation, after);
  }
  await saveMisses(tx, account.id, logbook.misses);
  for (const judged of judgeUntried(learnt, logbook)) {
    await saveJudgement(tx, account.tenantId, judged);
    updateAccount(tx, account, { idsVersion: account.idsVersion + 1 });
  }
}
