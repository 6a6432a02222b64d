import { type Selectable, type SelectQueryBuilder, sql } from 'kysely';
import type { StartCommand } from '../../jobs/job.js';
import { priorityOf } from '../../priority.js';
import type { Db } from '../../store/database.js';
import { type Page, type PageQuery, readPage } from '../../store/paging.js';
import type { Tables } from '../../store/schema.js';
import type { Tx } from '../../store/store.js';
import type { EventType } from '../events.js';
import type { DeliveryAttempt, DeliveryStatus, WebhookBody } from '../webhook.js';

export type Delivery = Selectable<Tables['deliveries']> & { event: EventType; accountId: string | null };

export async function queueDelivery(
  tx: Tx,
  event: { id: string; tenantId: string; accountId: string | null; type: EventType },
  { id, webhookId, isHeld }: { id: string; webhookId: string; isHeld?: boolean },
): Promise<void> {
  const { tenantId, accountId } = event;
  await tx.db
    .insertInto('deliveries')
    .values({
      id,
      tenantId,
      webhookId,
      eventId: event.id,
      status: isHeld ? 'held' : 'pending',
      createdAt: tx.now,
    })
    .execute();
  if (!isHeld) tx.afterCommit(startCommandOfDelivery({ id, tenantId, accountId, event: event.type }));
}

export function startCommandOfDelivery({
  id,
  tenantId,
  accountId,
  event,
}: Pick<Delivery, 'id' | 'tenantId' | 'accountId' | 'event'>): StartCommand {
  return {
    type: 'start',
    workflowId: workflowIdOfDelivery(id),
    workflowType: 'webhookDelivery',
    input: { deliveryId: id },
    summary: `Deliver ${event}`,
    priority: priorityOf('normal', tenantId),
    attributes: { tenantId, accountId },
  };
}

function deliveries(db: Db): SelectQueryBuilder<Tables, 'deliveries' | 'events', Delivery> {
  return db
    .selectFrom('deliveries')
    .innerJoin('events', 'events.id', 'deliveries.eventId')
    .selectAll('deliveries')
    .select(['events.type as event', 'events.accountId']);
}

export function findDelivery(db: Db, id: string, tenantId?: string): Promise<Delivery | undefined> {
  return deliveries(db)
    .where((where) => where.and({ 'deliveries.id': id, 'deliveries.tenantId': tenantId }))
    .executeTakeFirst();
}

/** Whether the same event is still on its way to the same webhook, by this delivery or by a replay of it. */
export async function hasOpenDelivery(db: Db, { eventId, webhookId }: Delivery): Promise<boolean> {
  const open = await db
    .selectFrom('deliveries')
    .select('id')
    .where((where) => where.and({ eventId, webhookId }))
    .where('status', 'in', ['pending', 'held'])
    .executeTakeFirst();
  return open !== undefined;
}

export function listDeliveries(
  db: Db,
  tenantId: string,
  by: { webhookId?: string; status?: DeliveryStatus },
  page: PageQuery,
): Promise<Page<Delivery>> {
  const query = deliveries(db).where((where) => where.and({ ...by, 'deliveries.tenantId': tenantId }));
  return readPage(query, page, { by: 'deliveries.seq', order: 'desc' });
}

export async function bodyOf(db: Db, { eventId, event, tenantId }: Delivery): Promise<WebhookBody> {
  const { data, createdAt, name } = await db
    .selectFrom('events')
    .innerJoin('tenants', 'tenants.id', 'events.tenantId')
    .select(['data', 'events.createdAt', 'name'])
    .where('events.id', '=', eventId)
    .executeTakeFirstOrThrow();
  return { id: eventId, event, tenantId, tenantName: name, timestamp: createdAt.toISOString(), data };
}

export async function recordAttempt(
  tx: Tx,
  { id }: Delivery,
  attempt: DeliveryAttempt,
  outcome: Pick<Delivery, 'status' | 'nextAttemptAt'>,
): Promise<void> {
  await tx.db
    .updateTable('deliveries')
    .set({ ...outcome, attempts: sql`attempts + 1`, log: sql`log || ${JSON.stringify([attempt])}::jsonb` })
    .where('id', '=', id)
    .execute();
}

/** Fails a delivery whose workflow was cancelled or terminated in Temporal. It can then be replayed. */
export async function abandonDelivery(tx: Tx, id: string): Promise<void> {
  await tx.db
    .updateTable('deliveries')
    .set({ status: 'failed', nextAttemptAt: null })
    .where((where) => where.and({ id, status: 'pending' }))
    .execute();
}

export function listPendingDeliveries(db: Db, page: PageQuery): Promise<Page<Delivery>> {
  return readPage(deliveries(db).where('status', '=', sql.lit('pending' as const)), page, {
    by: 'deliveries.seq',
  });
}

export function workflowIdOfDelivery(id: string): string {
  return `webhook-${id}`;
}
