import { sql } from 'kysely';
import { IS_NEEDED } from '../attachments/store/attachments.js';
import { purgeDeletedLists } from '../lists/store/uses.js';
import { WEEK_MS } from '../pacing/budget.js';
import { deleteFreeLocks } from '../store/locks.js';
import type { Store, Tx } from '../store/store.js';
import { deleteEndedRates } from '../tenants/store/key-rates.js';
import { listTenants } from '../tenants/store/tenants.js';
import { DAY, MINUTE } from '../time.js';
import { deleteSpentTurns } from '../webhooks/store/turns.js';
import { expireBookkeeping } from './bookkeeping.js';
import { deleteSpentIdempotencyKeys } from './store/bookkeeping.js';
import { deleteUnused, keepContactMarks } from './store/unused.js';

const IDEMPOTENCY_KEYS_KEPT_MS = 90 * DAY;

/** Deletes what is older than a tenant's retention time. Lists, bans, drafts and running work stay. */
export async function applyRetention(tx: Tx, tenantId: string, days: number): Promise<void> {
  await tx.giveWayToPauses(tenantId);
  const before = new Date(tx.now.getTime() - days * DAY);
  const oldJobs = sql`
    select id from jobs where tenant_id = ${tenantId} and campaign_id is null and status not in ('draft', 'running', 'paused') and status_changed_at < ${before}
      and kind <> 'inbox' and not exists (select from actions where job_id = jobs.id and ended_at is null)`;
  const oldMessages = sql`tenant_id = ${tenantId} and sent_at < ${before}`;
  const tenantsPeople = sql`person_id in (select id from people where tenant_id = ${tenantId})`;
  await keepContactMarks(tx, { messages: oldMessages, leads: sql`campaign_id in (${oldJobs})` });
  for (const statement of [
    sql`delete from jobs where id in (${oldJobs})`,
    sql`delete from messages where ${oldMessages}`,
    sql`delete from conversations where tenant_id = ${tenantId} and last_activity_at < ${before} and not exists (select from actions where conversation_id = conversations.id)`,
    sql`delete from attachments where tenant_id = ${tenantId} and created_at < ${before} and not ${IS_NEEDED}`,
    sql`delete from events where tenant_id = ${tenantId} and created_at < ${before}`,
    sql`delete from changes where tenant_id = ${tenantId} and created_at < ${before}`,
    sql`delete from profiles where ${tenantsPeople} and read_at < ${before}`,
    sql`delete from job_changes where tenant_id = ${tenantId} and noticed_at < ${before}`,
    sql`update invitations set note = null where ${tenantsPeople} and note is not null and settled_at < ${before}`,
  ]) {
    await statement.execute(tx.db);
  }
  await purgeDeletedLists(tx, tenantId);
  await deleteUnused(tx, sql`tenant_id = ${tenantId} and created_at < ${before}`, ['relationships']);
}

/** Every tenant's retention, and the records that nobody needs for long. Safe in several workers at once. */
export async function purgeExpired(store: Store): Promise<void> {
  const { db, clock, transact } = store;
  await db
    .deleteFrom('ledger')
    .where('at', '<', new Date(clock.now() - WEEK_MS - DAY))
    .execute();
  await db
    .deleteFrom('departedMembers')
    .where('departedAt', '<', new Date(clock.now() - WEEK_MS - DAY))
    .execute();
  await deleteSpentIdempotencyKeys(db, new Date(clock.now() - IDEMPOTENCY_KEYS_KEPT_MS));
  await db
    .deleteFrom('relayedRequests')
    .where('createdAt', '<', new Date(clock.now() - MINUTE))
    .execute();
  await deleteFreeLocks(db);
  await deleteEndedRates(db, new Date(clock.now()));
  await deleteSpentTurns(db, new Date(clock.now()));
  const { rows: tenants } = await listTenants(db, { limit: Number.MAX_SAFE_INTEGER });
  for (const { id, retentionDays, bookkeepingDays } of tenants) {
    if (retentionDays) await transact((tx) => applyRetention(tx, id, retentionDays));
    if (bookkeepingDays) await expireBookkeeping(store, id, bookkeepingDays);
  }
}
