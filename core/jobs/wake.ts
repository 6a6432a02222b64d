import { sql } from 'kysely';
import type { Tx } from '../store/store.js';
import type { Job } from './store/jobs.js';
import { isOpen } from './store/jobs.js';
import { OWN_WAITS, type WaitReason } from './waiting.js';

export function wakeJob(tx: Tx, { workflowId }: Pick<Job, 'workflowId'>): void {
  tx.afterCommit({ type: 'signal', workflowId, signal: 'wake' });
}

/** Has running jobs look again after something that may change their wait: all at the gate, or those with the given reasons. */
export async function wakeJobsOf(tx: Tx, account: { id: string }, reasons?: WaitReason[]): Promise<void> {
  const reason = sql<string>`coalesce(waiting->>'reason', '')`;
  const jobs = await tx.db
    .selectFrom('jobs')
    .select('workflowId')
    .where('accountId', '=', account.id)
    .where(isOpen)
    .where('status', '=', 'running')
    .where(reason, reasons ? 'in' : 'not in', reasons ?? OWN_WAITS)
    .execute();
  for (const job of jobs) wakeJob(tx, job);
}
