import { randomUUID } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { EventType } from '../domain/events.js';
import { isoTime } from '../domain/time.js';
import type { WebhookBody } from '../domain/webhook.js';
import type { Db } from './database.js';
import type { Tables } from './schema.js';
import type { Tx } from './store.js';

export type Delivery = Selectable<Tables['deliveries']>;

export async function queueDelivery(
  tx: Tx,
  event: { id: string; tenantId: string; accountId: string | null; type: EventType },
  webhookId: string,
): Promise<void> {
  const { tenantId, accountId } = event;
  const id = randomUUID();
  await tx.db
    .insertInto('deliveries')
    .values({ id, tenantId, webhookId, eventId: event.id, status: 'pending', createdAt: tx.now })
    .execute();
  tx.afterCommit({
    type: 'start',
    workflowId: `webhook-${id}`,
    workflowType: 'webhookDelivery',
    input: { deliveryId: id },
    summary: `Deliver ${event.type}`,
    attributes: { tenantId, accountId },
  });
}

export async function findPendingDelivery(
  db: Db,
  id: string,
): Promise<(Delivery & { body: WebhookBody }) | undefined> {
  const row = await db
    .selectFrom('deliveries')
    .innerJoin('events', 'events.id', 'deliveries.eventId')
    .innerJoin('tenants', 'tenants.id', 'deliveries.tenantId')
    .selectAll('deliveries')
    .select(['events.type', 'events.data', 'events.createdAt as happenedAt', 'tenants.name as tenantName'])
    .where('deliveries.id', '=', id)
    .where('status', '=', 'pending')
    .executeTakeFirst();
  if (!row) return undefined;
  const { type, data, happenedAt, tenantName, ...delivery } = row;
  const timestamp = isoTime(happenedAt.getTime());
  return {
    ...delivery,
    body: { id: row.eventId, event: type, tenantId: row.tenantId, tenantName, timestamp, data },
  };
}

export async function recordAttempt(db: Db, delivery: Delivery, status: Delivery['status']): Promise<void> {
  await db
    .updateTable('deliveries')
    .set({ status, attempts: delivery.attempts + 1 })
    .where('id', '=', delivery.id)
    .execute();
}
