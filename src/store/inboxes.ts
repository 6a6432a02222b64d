import { randomUUID } from 'node:crypto';
import type { Selectable, Updateable } from 'kysely';
import { hasEnded } from '../domain/job.js';
import type { Db } from './database.js';
import { createJob, getJob, type Job } from './jobs.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Inbox = Selectable<Tables['inboxes']>;

export function getInbox(db: Db, accountId: string): Promise<Inbox> {
  return db.selectFrom('inboxes').selectAll().where('accountId', '=', accountId).executeTakeFirstOrThrow();
}

/** Its account's lock guards the row. */
export async function updateInbox(
  tx: Tx,
  accountId: string,
  change: Updateable<Tables['inboxes']>,
): Promise<void> {
  await tx.db.updateTable('inboxes').set(change).where('accountId', '=', accountId).execute();
}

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
    announce: true,
    summary: "Keep an account's inbox current",
  });
  await tx.db
    .insertInto('inboxes')
    .values({ accountId, jobId })
    .onConflict((conflict) => conflict.column('accountId').doUpdateSet({ jobId }))
    .execute();
  return getJob(tx.db, jobId);
}
