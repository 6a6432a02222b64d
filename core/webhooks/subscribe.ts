import { isDeepStrictEqual } from 'node:util';
import { AndanteError } from '../errors.js';
import type { Secret } from '../secret.js';
import type { Cipher } from '../store/cipher.js';
import type { Db } from '../store/database.js';
import type { Tx } from '../store/store.js';
import { enableWebhook } from './availability.js';
import { isSlackUrl } from './slack.js';
import {
  deleteWebhook,
  type Endpoint,
  endpointOf,
  insertWebhook,
  listWebhooks,
  lockWebhooksOf,
  moveDeliveries,
  type NewWebhook,
  updateWebhook,
  type Webhook,
} from './store/webhooks.js';

const MOST_WEBHOOKS = 100;

/** A secret that Andante generated differs at every call, so it does not tell two subscriptions apart. */
export type Subscription = Omit<NewWebhook, 'id'> & { isSecretGenerated: boolean };

function wantsTheSame(webhook: Webhook, wanted: Omit<NewWebhook, 'id'>): boolean {
  return (
    webhook.accountId === wanted.accountId &&
    webhook.format === wanted.format &&
    isDeepStrictEqual(new Set(webhook.events), new Set(wanted.events))
  );
}

/** A URL's fragment is never sent. */
const withoutFragment = (url: Secret): string => url.reveal().replace(/#.*/s, '');

/** Slack checks no signature, so a secret does not tell two of its webhooks apart. */
export function isSameEndpoint(
  { url, secrets }: Pick<Endpoint, 'url' | 'secrets'>,
  wanted: Pick<Subscription, 'url' | 'secret' | 'isSecretGenerated'>,
): boolean {
  if (withoutFragment(url) !== withoutFragment(wanted.url)) return false;
  if (wanted.isSecretGenerated || isSlackUrl(new URL(url.reveal()))) return true;
  return secrets[0]?.reveal() === wanted.secret?.reveal();
}

function isSame(cipher: Cipher, webhook: Webhook, wanted: Subscription, now: number): boolean {
  if (!webhook.sealedUrl || !wantsTheSame(webhook, wanted)) return false;
  return isSameEndpoint(endpointOf(cipher, webhook, now), wanted);
}

const allOf = async (db: Db, tenantId: string): Promise<Webhook[]> =>
  (await listWebhooks(db, tenantId, { limit: MOST_WEBHOOKS })).rows;

/**
 * Returns the id of the tenant's webhook that is the same as the one wanted, if there is one.
 * Programs register their webhooks each time they start, and a second copy would post every event twice.
 */
export async function renewSubscription(tx: Tx, wanted: Subscription): Promise<string | undefined> {
  await lockWebhooksOf(tx, wanted.tenantId);
  const webhooks = await allOf(tx.db, wanted.tenantId);
  const existing = webhooks.find((webhook) => isSame(tx.cipher, webhook, wanted, tx.now.getTime()));
  if (!existing) return undefined;
  const { acceptRedirects } = wanted;
  if (acceptRedirects !== undefined && acceptRedirects !== existing.acceptRedirects)
    await updateWebhook(tx, existing, { acceptRedirects, updatedAt: tx.now });
  // Registering again shows that a failed endpoint is back. It does not overrule an owner who disabled the webhook.
  if (existing.disabledReason) await enableWebhook(tx, existing);
  return existing.id;
}

/** Adds a webhook. It replaces one that wanted the same events and has lost its endpoint. */
export async function subscribe(tx: Tx, webhook: NewWebhook): Promise<void> {
  const others = await allOf(tx.db, webhook.tenantId);
  const replaced = others.find((other) => !other.sealedUrl && wantsTheSame(other, webhook));
  if (!replaced && others.length >= MOST_WEBHOOKS)
    throw new AndanteError(
      'conflict',
      `This tenant already has ${MOST_WEBHOOKS} webhooks, which is the limit.`,
      'Delete one first.',
    );
  await insertWebhook(tx, webhook);
  if (!replaced) return;
  await moveDeliveries(tx, replaced, webhook.id);
  await deleteWebhook(tx.db, replaced);
}
