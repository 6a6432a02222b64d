import { randomUUID } from 'node:crypto';
import { takeLock } from '../store/locks.js';
import type { Tx } from '../store/store.js';
import type { EventData, EventType } from './events.js';
import { queueDelivery } from './store/deliveries.js';
import { findSubscribers } from './store/webhooks.js';

interface Source {
  tenantId: string;
  accountId: string | null;
}

/** Reads what the event needs, and returns the work that stores it. */
async function prepareEvent<Type extends EventType>(
  tx: Tx,
  { tenantId, accountId }: Source,
  type: Type,
  data: EventData[Type],
  only?: { id: string; webhookId: string },
): Promise<() => Promise<void>> {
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
  return async () => {
    // A tenant's events commit in the order of their `seq`, so someone who polls by it misses none.
    await takeLock(tx, 'events', tenantId);
    const personId = 'person' in data ? data.person?.personId : null;
    await tx.db
      .insertInto('events')
      .values({ ...event, personId, data: JSON.stringify({ ...account, ...data }), createdAt: tx.now })
      .execute();
    for (const delivery of deliveries) await queueDelivery(tx, event, delivery);
  };
}

/**
 * Records an event in the transaction of the change that it reports, with a delivery for each subscriber, or else the one
 * delivery given. An event about a campaign's lead gets that lead's details.
 */
export async function recordEvent<Type extends EventType>(
  tx: Tx,
  source: Source,
  type: Type,
  data: EventData[Type],
  only?: { id: string; webhookId: string },
): Promise<void> {
  const personId = 'person' in data ? data.person?.personId : undefined;
  const lead = personId
    ? await tx.hooks.leadOfEvent(tx, { ...data, personId, accountId: source.accountId })
    : undefined;
  tx.beforeCommit(await prepareEvent(tx, source, type, { ...lead, ...data }, only));
}

/** For work that already runs just before the commit. It stores the event at once, ahead of any deletion that is still to come. */
export async function writeEvent<Type extends EventType>(
  tx: Tx,
  source: Source,
  type: Type,
  data: EventData[Type],
): Promise<void> {
  const store = await prepareEvent(tx, source, type, data);
  await store();
}
