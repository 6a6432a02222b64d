import { request } from 'undici';
import { SECOND } from '../../domain/time.js';
import { retryWaitMs, type WebhookBody } from '../../domain/webhook.js';
import { findPendingDelivery, recordAttempt } from '../../store/deliveries.js';
import { type Endpoint, endpointOf, findWebhook } from '../../store/webhooks.js';
import type { Dependencies } from '../dependencies.js';
import { signatureHeaders } from './signature.js';

export type DeliveryOutcome =
  { status: 'delivered' | 'failed' | 'withdrawn' } | { status: 'pending'; retryInMs: number; cause: string };

export interface WebhookActivities {
  attemptDelivery(input: { deliveryId: string }): Promise<DeliveryOutcome>;
}

const TIMEOUT_MS = 15 * SECOND;

/** Gives the cause of a failure, which never holds the URL, or null on success. */
async function post(
  { webhookDispatcher, store }: Dependencies,
  endpoint: Endpoint,
  event: WebhookBody,
): Promise<string | null> {
  const body = JSON.stringify(event);
  try {
    const response = await request(endpoint.url.reveal(), {
      dispatcher: webhookDispatcher,
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'user-agent': 'Andante',
        ...(endpoint.secret && signatureHeaders(endpoint.secret, event.id, body, store.clock.now())),
      },
      body,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    await response.body.dump();
    return response.statusCode >= 200 && response.statusCode < 300 ? null : `HTTP ${response.statusCode}`;
  } catch (error) {
    const { code, name } = error as NodeJS.ErrnoException;
    return typeof code === 'string' ? code : name;
  }
}

export function createWebhookActivities(dependencies: Dependencies): WebhookActivities {
  const { db, cipher } = dependencies.store;
  return {
    async attemptDelivery({ deliveryId }): Promise<DeliveryOutcome> {
      const delivery = await findPendingDelivery(db, deliveryId);
      const webhook = delivery && (await findWebhook(db, delivery.tenantId, delivery.webhookId));
      if (!delivery || !webhook) return { status: 'withdrawn' };
      const cause = await post(dependencies, endpointOf(cipher, webhook), delivery.body);
      const retryInMs = cause === null ? null : retryWaitMs(delivery.attempts + 1, Math.random);
      const outcome: DeliveryOutcome =
        cause !== null && retryInMs !== null
          ? { status: 'pending', retryInMs, cause }
          : { status: cause ? 'failed' : 'delivered' };
      await recordAttempt(db, delivery, outcome.status === 'withdrawn' ? 'failed' : outcome.status);
      return outcome;
    },
  };
}
