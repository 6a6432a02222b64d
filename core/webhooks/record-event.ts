import { randomUUID } from 'node:crypto';
import { takeLock } from '../store/locks.js';
import type { Tx } from '../store/store.js';
import type { EventData, EventType } from './events.js';
import { queueDelivery } from './store/deliveries.js';
import { findSubscribers } from './store/webhooks.js';

/**
 * Records an event in the transaction of the change that it reports, with a delivery for each
 * subscriber, or else the one delivery given.
 */
export async function recordEvent<Type extends EventType>(
  tx: Tx,
  { tenantId, accountId }: { tenantId: string; accountId: string | null },
  type: Type,
  data: EventData[Type],
  only?: { id: string; webhookId: string },
): Promise<void> {
  const account = accountId
    ? await tx.db.selectFrom('accounts').select('userId').where('id', '=', accountId).executeTakeFirst()
    : undefined;
  const event = { id: randomUUID(), tenantId, accountId, type };
  const deliveries = only
    ? [only]
    : (await findSubscribers(tx.db, event)).map(({ id, active }) => ({
        id: randomUUID(),
        webhookId: id,
        isHeld: !active,
      }));
  tx.beforeCommit(async () => {
    // A tenant's events commit in the order of their `seq`, so someone who polls by it misses none.
    await takeLock(tx, 'events', tenantId);
    const personId = 'person' in data ? data.person?.personId : null;
    await tx.db
      .insertInto('events')
      .values({ ...event, personId, data: JSON.stringify({ ...account, ...data }), createdAt: tx.now })
      .execute();
    for (const delivery of deliveries) await queueDelivery(tx, event, delivery);
  });
}
