import { sql } from 'kysely';
import type { Db } from '../../store/database.js';
import type { Tx } from '../../store/store.js';
import { type Delivery, startCommandOfDelivery } from './deliveries.js';
import type { Webhook } from './webhooks.js';

// A held delivery is an event that waits for its webhook to be enabled. It has had no attempt and has no workflow yet.

/**
 * Ends the deliveries that are being retried, and holds a new one for each event that the endpoint has missed since it began to fail.
 * New rows get a full set of attempts and a workflow of their own, as a replay does.
 */
export async function holdUndelivered(tx: Tx, { id, failingSince }: Webhook): Promise<void> {
  await sql`
    with ended as (
      update deliveries set status = 'failed', next_attempt_at = null
      where webhook_id = ${id} and status = 'pending'
      returning event_id
    ), missed as (
      select event_id from ended
      union
      select event_id from deliveries
      where webhook_id = ${id} and status = 'failed' and (log->-1->>'at')::timestamptz >= ${failingSince}
    )
    insert into deliveries (id, tenant_id, webhook_id, event_id, status, created_at)
    select gen_random_uuid(), tenant_id, ${id}, events.id, 'held', ${tx.now}
    from missed join events on events.id = missed.event_id
    where type <> 'webhook_test' and not exists (
      select from deliveries where event_id = events.id and webhook_id = ${id} and status in ('held', 'delivered'))
    order by events.seq`.execute(tx.db);
}

/** Starts held deliveries until `most` are waiting for their first attempt. */
export async function releaseOldestHeld(tx: Tx, { id }: Webhook, most: number): Promise<void> {
  const { rows } = await sql<Pick<Delivery, 'id' | 'tenantId' | 'accountId' | 'event'>>`
    update deliveries set status = 'pending'
    from events
    where events.id = event_id and deliveries.id = any(array(
      select id from deliveries where webhook_id = ${id} and status = 'held'
      order by seq
      limit greatest(0, ${most} - (
        select count(*) from deliveries where webhook_id = ${id} and status = 'pending' and attempts = 0))))
    returning deliveries.id, deliveries.tenant_id, events.account_id, events.type as event`.execute(tx.db);
  for (const delivery of rows) tx.afterCommit(startCommandOfDelivery(delivery));
}

export async function discardHeld(tx: Tx, { id }: Webhook): Promise<void> {
  await tx.db
    .deleteFrom('deliveries')
    .where('webhookId', '=', id)
    .where(sql<boolean>`status = 'held'`)
    .execute();
}

export async function countHeld(db: Db, { id }: Webhook): Promise<number> {
  const { count } = await db
    .selectFrom('deliveries')
    .select((row) => row.fn.countAll<number>().as('count'))
    .where('webhookId', '=', id)
    .where(sql<boolean>`status = 'held'`)
    .executeTakeFirstOrThrow();
  return count;
}

export function findWebhooksToCatchUp(db: Db): Promise<{ id: string }[]> {
  return db
    .selectFrom('webhooks')
    .select('id')
    .where('active', '=', true)
    .where(sql<boolean>`exists (select from deliveries where webhook_id = webhooks.id and status = 'held')`)
    .execute();
}
