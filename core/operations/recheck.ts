import { randomUUID } from 'node:crypto';
import { lockAccountsOf } from '../accounts/store/accounts.js';
import { createJob, hasRoomForJob } from '../jobs/start.js';
import type { Tx } from '../store/store.js';
import { OPERATION_NAMES } from './operations.js';

/**
 * Starts a diagnosis of just the failing and degraded reads, for each account that has any. A read that no waiting work needs would otherwise
 * count as failing until it is next used, however long after its fix that is.
 */
export async function recheckFailingReads(
  tx: Tx,
  tenantId: string,
): Promise<{ userId: string; jobId: string }[]> {
  const checks = [];
  for (const { id: accountId, userId, operations } of await lockAccountsOf(tx, tenantId)) {
    const only = OPERATION_NAMES.filter((name) => operations[name]?.failing || operations[name]?.isDegraded);
    if (only.length === 0 || !(await hasRoomForJob(tx, accountId))) continue;
    const jobId = randomUUID();
    await createJob(tx, {
      id: jobId,
      tenantId,
      accountId,
      kind: 'diagnosis',
      input: { only },
      emitsEndEvent: false,
      summary: 'Try the failing reads again',
    });
    checks.push({ userId, jobId });
  }
  return checks;
}
