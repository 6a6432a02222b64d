import type { Store, Tx } from '../store/store.js';
import { findWebhooksToCatchUp, holdUndelivered, releaseOldestHeld } from './store/held-deliveries.js';
import { ENDPOINT_IS_LOST, lockWebhook, updateWebhook, type Webhook } from './store/webhooks.js';

/** Each delivery is a workflow, so weeks of held events are released a few at a time and do not crowd out other work. */
const RELEASED_AT_ONCE = 20;

/** Stops posting to a locked webhook, and keeps what it has not received. `reason` is null if its owner chose this. */
export async function disableWebhook(tx: Tx, webhook: Webhook, reason: string | null): Promise<void> {
  if (!webhook.active) return;
  await updateWebhook(tx, webhook, { active: false, disabledReason: reason, updatedAt: tx.now });
  await holdUndelivered(tx, webhook);
}

/** Drops a URL and secrets that can no longer be decrypted. Events are held until the webhook is added again. */
export async function discardEndpoint(tx: Tx, webhook: Webhook): Promise<void> {
  const disabledReason = `${ENDPOINT_IS_LOST.message} ${ENDPOINT_IS_LOST.action}`;
  await disableWebhook(tx, webhook, disabledReason);
  await updateWebhook(tx, webhook, {
    sealedUrl: null,
    sealedSecret: null,
    sealedOldSecret: null,
    disabledReason,
  });
}

export async function enableWebhook(tx: Tx, webhook: Webhook): Promise<void> {
  if (!webhook.sealedUrl) throw ENDPOINT_IS_LOST;
  await updateWebhook(tx, webhook, {
    active: true,
    disabledReason: null,
    failingSince: null,
    updatedAt: tx.now,
  });
  await releaseOldestHeld(tx, webhook, RELEASED_AT_ONCE);
}

/** Releases the next held events of each webhook that has been enabled again. */
export async function catchUpWebhooks(store: Store): Promise<void> {
  for (const { id } of await findWebhooksToCatchUp(store.db)) {
    await store.transact(async (tx) => {
      const webhook = await lockWebhook(tx, id);
      if (webhook?.active) await releaseOldestHeld(tx, webhook, RELEASED_AT_ONCE);
    });
  }
}
