import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import { takeLock } from '../../store/locks.js';
import type { Tx } from '../../store/store.js';
import { MOST_PER_WEBHOOK, type WebhookLoad } from '../connections.js';

/** Guards the connections of all of a tenant's webhooks. Take it before the lock of a webhook or a delivery. */
export function lockConnections(tx: Tx, tenantId: string): Promise<void> {
  return takeLock(tx, 'webhook connections', tenantId);
}

/** Queues a delivery, or renews the connection that it already has. Returns nothing if it is no longer pending. */
export async function queueOrRenew(
  tx: Tx,
  id: string,
  until: Date,
): Promise<{ queuedAt: Date | null } | undefined> {
  const { rows } = await sql<{ queuedAt: Date | null }>`
    update deliveries set
      queued_at = case when connected_until is null then coalesce(queued_at, ${tx.now}) end,
      connected_until = case when connected_until is not null then ${until}::timestamptz end
    where id = ${id} and status = 'pending'
    returning queued_at`.execute(tx.db);
  return rows[0];
}

export async function readLoads(tx: Tx, tenantId: string): Promise<WebhookLoad[]> {
  const { rows } = await sql<WebhookLoad>`
    select
      failing_since is not null as is_failing,
      (select count(*) from deliveries
        where webhook_id = webhooks.id and status = 'pending' and connected_until > ${tx.now}) as open,
      array(select id::text from deliveries
        where webhook_id = webhooks.id and status = 'pending' and queued_at is not null
        order by queued_at, seq limit ${MOST_PER_WEBHOOK}) as waiting
    from webhooks where tenant_id = ${tenantId} order by seq`.execute(tx.db);
  return rows;
}

export async function connect(tx: Tx, ids: readonly string[], until: Date): Promise<void> {
  await sql`update deliveries set queued_at = null, connected_until = ${until} where id = any(${ids})`.execute(
    tx.db,
  );
}

export async function disconnect(tx: Tx, id: string): Promise<void> {
  await tx.db.updateTable('deliveries').set({ connectedUntil: null }).where('id', '=', id).execute();
}

export function findTenantsWithQueuedDeliveries(db: Db): Promise<{ tenantId: string }[]> {
  return db
    .selectFrom('webhooks')
    .select('tenantId')
    .distinct()
    .where(
      sql<boolean>`exists (
        select from deliveries where webhook_id = webhooks.id and status = 'pending' and queued_at is not null)`,
    )
    .execute();
}
