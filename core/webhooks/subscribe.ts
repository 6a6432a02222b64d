import { isDeepStrictEqual } from 'node:util';
import { AndanteError } from '../errors.js';
import type { Cipher } from '../store/cipher.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { enableWebhook } from './availability.js';
import {
  endpointOf,
  insertWebhook,
  listWebhooks,
  lockWebhooksOf,
  type NewWebhook,
  type Webhook,
} from './store/webhooks.js';

const MOST_WEBHOOKS = 100;

/** A secret that Andante generated differs at every call, so it does not tell two subscriptions apart. */
export type Subscription = Omit<NewWebhook, 'id'> & { isSecretGenerated: boolean };

function isSame(cipher: Cipher, webhook: Webhook, wanted: Subscription, now: number): boolean {
  const { url, secrets } = endpointOf(cipher, webhook, now);
  return (
    url.reveal() === wanted.url.reveal() &&
    (wanted.isSecretGenerated || secrets[0]?.reveal() === wanted.secret?.reveal()) &&
    webhook.accountId === wanted.accountId &&
    webhook.format === wanted.format &&
    isDeepStrictEqual(new Set(webhook.events), new Set(wanted.events))
  );
}

const allOf = async (db: Db, tenantId: string): Promise<Webhook[]> =>
  (await listWebhooks(db, tenantId, { limit: MOST_WEBHOOKS })).rows;

/**
 * Gives the id of the tenant's webhook that is the same as the one wanted, if there is one.
 * Programs register their webhooks each time they start, and a second copy would post every event twice.
 */
export async function renewSubscription(tx: Tx, wanted: Subscription): Promise<string | undefined> {
  await lockWebhooksOf(tx, wanted.tenantId);
  const webhooks = await allOf(tx.db, wanted.tenantId);
  const existing = webhooks.find((webhook) => isSame(tx.cipher, webhook, wanted, tx.now.getTime()));
  // Registering again shows that a failed endpoint is back. It does not overrule an owner who disabled the webhook.
  if (existing?.disabledReason) await enableWebhook(tx, existing);
  return existing?.id;
}

export async function subscribe(tx: Tx, webhook: NewWebhook): Promise<void> {
  if ((await allOf(tx.db, webhook.tenantId)).length >= MOST_WEBHOOKS)
    throw new AndanteError(
      'conflict',
      `This tenant already has ${MOST_WEBHOOKS} webhooks.`,
      'Delete one first.',
    );
  await insertWebhook(tx, webhook);
}
