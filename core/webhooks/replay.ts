import { AndanteError, forPrograms } from '../errors.js';
import type { Tx } from '../store/store.js';
import { type Delivery, hasOpenDelivery, queueDelivery } from './store/deliveries.js';
import { lockWebhook } from './store/webhooks.js';

/** Queues the event of a delivery again, under the new delivery's id. */
export async function replayDelivery(tx: Tx, delivery: Delivery, id: string): Promise<void> {
  const { eventId, event, tenantId, accountId, webhookId } = delivery;
  if (!(await lockWebhook(tx, webhookId))?.active)
    throw new AndanteError(
      'conflict',
      'The webhook is disabled.',
      forPrograms('Enable it with PATCH /api/webhooks/{id} and {"active": true}.', 'Enable it first.'),
    );
  if (await hasOpenDelivery(tx.db, delivery))
    throw new AndanteError(
      'conflict',
      'This event is still being delivered to the webhook, so a replay would send it twice.',
      'Wait for the next attempt. You can replay the event after it has been delivered or its last retry has failed.',
    );
  await queueDelivery(tx, { id: eventId, type: event, tenantId, accountId }, { id, webhookId });
}
