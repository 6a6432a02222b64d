import { randomUUID } from 'node:crypto';
import { hasEnded } from '../jobs/job.js';
import { createJob } from '../jobs/start.js';
import { getJob, type Job } from '../jobs/store/jobs.js';
import type { Tx } from '../store/store.js';

/** The one inbox workflow of a locked account. If it has ended, a new one goes on from its cursors. */
export async function ensureInboxJob(
  tx: Tx,
  { id: accountId, tenantId }: { id: string; tenantId: string },
): Promise<Job> {
  const inbox = await tx.db
    .selectFrom('inboxes')
    .select('jobId')
    .where('accountId', '=', accountId)
    .executeTakeFirst();
  const current = inbox && (await getJob(tx.db, inbox.jobId));
  if (current && !hasEnded(current)) return current;
  const jobId = randomUUID();
  await createJob(tx, {
    id: jobId,
    tenantId,
    accountId,
    kind: 'inbox',
    input: {},
    total: 0,
    emitsEndEvent: true,
    summary: "Keep an account's inbox current",
  });
  await tx.db
    .insertInto('inboxes')
    .values({ accountId, jobId })
    .onConflict((conflict) => conflict.column('accountId').doUpdateSet({ jobId }))
    .execute();
  return getJob(tx.db, jobId);
}
