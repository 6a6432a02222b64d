import { randomUUID } from 'node:crypto';
import type { EventData, EventType } from '../domain/events.js';
import { queueDelivery } from './deliveries.js';
import type { Tx } from './store.js';
import { findSubscribers } from './webhooks.js';

/** Records an event in the transaction of the change that it reports, with a delivery for each subscriber. */
export async function recordEvent<Type extends EventType>(
  tx: Tx,
  { tenantId, accountId }: { tenantId: string; accountId: string | null },
  type: Type,
  data: EventData[Type],
): Promise<void> {
  const account = accountId
    ? await tx.db.selectFrom('accounts').select('userId').where('id', '=', accountId).executeTakeFirst()
    : undefined;
  const event = { id: randomUUID(), tenantId, accountId, type };
  await tx.db
    .insertInto('events')
    .values({ ...event, data: JSON.stringify({ ...account, ...data }), createdAt: tx.now })
    .execute();
  for (const webhook of await findSubscribers(tx.db, event)) await queueDelivery(tx, event, webhook.id);
}
