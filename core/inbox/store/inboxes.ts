import { type Selectable, sql, type Updateable } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';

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

/** The running inboxes of sandbox accounts that poll more often than this. `workedAt` is the last step, or the tenant's newest job. */
export function listQuickInboxes(
  db: Db,
  seconds: number,
): Promise<(Pick<Inbox, 'accountId' | 'stirredAt'> & { workedAt: Date })[]> {
  const newestJobAt = sql`(select created_at from jobs where tenant_id = tenants.id order by seq desc limit 1)`;
  return db
    .selectFrom('tenants')
    .innerJoin('accounts', 'accounts.tenantId', 'tenants.id')
    .innerJoin('inboxes', 'inboxes.accountId', 'accounts.id')
    .innerJoin('jobs', 'jobs.id', 'inboxes.jobId')
    .select(['inboxes.accountId', 'stirredAt'])
    .select(sql<Date>`greatest(last_action_at, ${newestJobAt})`.as('workedAt'))
    .where('sandbox', '=', true)
    .where(sql`(pace->>'inboxPollSeconds')::float`, '<', seconds)
    .where('jobs.status', '=', 'running')
    .execute();
}
