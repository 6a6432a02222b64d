import { sql } from 'kysely';
import type { Account } from '../../accounts/store/accounts.js';
import type { Limit } from '../../accounts/store/limits.js';
import type { Schedule } from '../../schedules/store/schedules.js';
import type { Tx } from '../../store/store.js';

export function lockAccountsOfTenant(tx: Tx, tenantId: string): Promise<Account[]> {
  return tx.db
    .selectFrom('accounts')
    .selectAll()
    .where('tenantId', '=', tenantId)
    .orderBy('seq')
    .forUpdate()
    .execute();
}

/** Keeps anything new from referring to the tenant. False if it is gone. */
export async function lockTenantForDeletion(tx: Tx, id: string): Promise<boolean> {
  return (
    (await tx.db.selectFrom('tenants').select('id').where('id', '=', id).forUpdate().executeTakeFirst()) !==
    undefined
  );
}

export function lockSchedulesOfTenant(tx: Tx, tenantId: string): Promise<Schedule[]> {
  return tx.db.selectFrom('schedules').selectAll().where('tenantId', '=', tenantId).forUpdate().execute();
}

export function findLimitsOfTenant(tx: Tx, tenantId: string): Promise<Limit[]> {
  return tx.db.selectFrom('accountLimits').selectAll().where('tenantId', '=', tenantId).execute();
}

/** Gives the workflow ids of those that had started and not ended. */
export async function deleteJobsOfTenant(tx: Tx, tenantId: string): Promise<string[]> {
  const { rows } = await sql<{ workflowId: string }>`
    with deleted as (delete from jobs where tenant_id = ${tenantId} returning workflow_id, status)
    select workflow_id from deleted where status in ('running', 'paused')`.execute(tx.db);
  return rows.map(({ workflowId }) => workflowId);
}

/** Gives the ids of the deliveries that were still being tried. */
export async function deleteWebhooksOfTenant(tx: Tx, tenantId: string): Promise<string[]> {
  const pending = await tx.db
    .selectFrom('deliveries')
    .select('id')
    .where('tenantId', '=', tenantId)
    .where('status', '=', 'pending')
    .execute();
  await tx.db.deleteFrom('webhooks').where('tenantId', '=', tenantId).execute();
  return pending.map(({ id }) => id);
}

/** Foreign keys delete the rest. */
export async function deleteRowsOfTenant(tx: Tx, id: string): Promise<void> {
  await tx.db.deleteFrom('idempotencyKeys').where('scope', '=', id).execute();
  await tx.db.deleteFrom('tenants').where('id', '=', id).execute();
}
