import { setTimeout as delay } from 'node:timers/promises';
import { meaningOfNetworkError } from '../../core/network-errors.js';
import { between } from '../../core/random.js';
import type { Tx } from '../../core/store/store.js';
import { SECOND } from '../../core/time.js';
import { disableWebhook } from '../../core/webhooks/availability.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import { slackHookAt, wordForGoneHook } from '../../core/webhooks/slack.js';
import { findCampaignOfEvent } from '../../core/webhooks/store/campaign-of-event.js';
import { bodyOf, type Delivery, findDelivery, recordAttempt } from '../../core/webhooks/store/deliveries.js';
import { holdUndelivered } from '../../core/webhooks/store/held-deliveries.js';
import { askForTurn } from '../../core/webhooks/store/turns.js';
import {
  endpointOf,
  findWebhook,
  lockWebhook,
  updateWebhook,
  type Webhook,
} from '../../core/webhooks/store/webhooks.js';
import { type DeliveryAttempt, retryWaitMs } from '../../core/webhooks/webhook.js';
import type { Dependencies } from '../dependencies.js';
import { postEvent } from './post.js';

export type DeliveryOutcome =
  | { status: 'delivered' | 'failed' | 'held' | 'withdrawn' }
  | { status: 'pending'; retryInMs: number; why: string };

export interface WebhookActivities {
  attemptDelivery(input: { deliveryId: string }): Promise<DeliveryOutcome>;
}

/** So that neither an endpoint which hangs nor a tenant with many of them can fill a worker's activity slots. */
const MOST_AT_ONCE = { answering: 8, failing: 2, tenant: 40 };

type Attempt = DeliveryAttempt & { retryAfterMs?: number };

/** Why the endpoint will never take another event, if its answer says so. */
function whyGone({ format }: Webhook, { statusCode, response }: Attempt): string | undefined {
  const word = format === 'slack' && wordForGoneHook(statusCode, response);
  if (word) return `Slack answered ${word}. Make a new hook there, or fix this one and enable it again.`;
  return statusCode === 410 ? 'The endpoint answered 410 Gone.' : undefined;
}

function waitAfter(delivery: Delivery, webhook: Webhook, attempt: Attempt): number | null {
  const { statusCode, error, retryAfterMs } = attempt;
  const isSlackRefusal = webhook.format === 'slack' && [400, 403, 404].includes(statusCode ?? 0);
  const isFinal =
    error === null || whyGone(webhook, attempt) || isSlackRefusal || delivery.event === 'webhook_test';
  return isFinal ? null : retryWaitMs(delivery.attempts + 1, Math.random, retryAfterMs);
}

async function judgeEndpoint(tx: Tx, webhook: Webhook, delivery: Delivery, attempt: Attempt): Promise<void> {
  const { error } = attempt;
  if (!webhook.active) return;
  if (!error === Boolean(webhook.failingSince))
    await updateWebhook(tx, webhook, { failingSince: error ? tx.now : null });
  const hasFailedThroughout =
    error &&
    retryWaitMs(delivery.attempts + 1, Math.random) === null &&
    webhook.failingSince &&
    webhook.failingSince.getTime() <= Date.parse(delivery.log[1]?.at ?? '');
  const message =
    whyGone(webhook, attempt) ??
    (hasFailedThroughout &&
      `The endpoint has failed for about three days, last ${attempt.statusCode ? `with ${error}` : `because ${meaningOfNetworkError(error)}`}.`);
  if (!message) return;
  await disableWebhook(tx, webhook, message);
  await recordEvent(tx, { tenantId: webhook.tenantId, accountId: null }, 'webhook_disabled', {
    webhookId: webhook.id,
    message,
  });
}

async function conclude(tx: Tx, delivery: Delivery, attempt: Attempt): Promise<DeliveryOutcome> {
  const webhook = await lockWebhook(tx, delivery.webhookId);
  if (!webhook) return { status: 'withdrawn' };
  const { retryAfterMs: _asked, ...logged } = attempt;
  await judgeEndpoint(tx, webhook, delivery, attempt);
  const retryInMs = waitAfter(delivery, webhook, attempt);
  // If the webhook was disabled during this try, a held delivery has taken this one's place.
  if (retryInMs === null || (await findDelivery(tx.db, delivery.id))?.status !== 'pending') {
    const status = attempt.error ? 'failed' : 'delivered';
    await recordAttempt(tx, delivery, logged, { status, nextAttemptAt: null });
    return { status };
  }
  await recordAttempt(tx, delivery, logged, {
    status: 'pending',
    nextAttemptAt: new Date(tx.now.getTime() + retryInMs),
  });
  return { status: 'pending', retryInMs, why: `The last try failed (${attempt.error}) and will be repeated` };
}

export function createWebhookActivities(dependencies: Dependencies): WebhookActivities {
  const { db, cipher, clock, transact } = dependencies.store;
  const underWay = new Set<Delivery>();

  const behindOthers = (retryInMs: number): DeliveryOutcome => ({
    status: 'pending',
    retryInMs: Math.round(retryInMs),
    why: 'Other deliveries to this endpoint go first',
  });

  async function postInTurn(webhook: Webhook, delivery: Delivery): Promise<DeliveryOutcome> {
    const others = [...underWay].filter(({ tenantId }) => tenantId === webhook.tenantId);
    const own = others.filter(({ webhookId }) => webhookId === webhook.id).length;
    // An endpoint's first delivery always goes, or a tenant's dead endpoints would hold up its live ones.
    if (
      own >= MOST_AT_ONCE[webhook.failingSince ? 'failing' : 'answering'] ||
      (own > 0 && others.length >= MOST_AT_ONCE.tenant)
    )
      return behindOthers(between(1, webhook.failingSince ? 120 : 5, Math.random) * SECOND);
    underWay.add(delivery);
    try {
      const [endpoint, body] = [endpointOf(cipher, webhook, clock.now()), await bodyOf(db, delivery)];
      if (endpoint.format === 'slack') {
        const { gapMs } = slackHookAt(new URL(endpoint.url.reveal()));
        const { waitMs, isTaken } = await transact((tx) => askForTurn(tx, endpoint.url, gapMs));
        if (!isTaken) return behindOthers(waitMs);
        await delay(waitMs);
      }
      const attempt = await postEvent(dependencies, endpoint, body, {
        dashboardUrl: dependencies.dashboardUrl,
        campaign:
          endpoint.format === 'slack' ? await findCampaignOfEvent(db, delivery, body.data) : undefined,
      });
      if (!attempt.error) dependencies.metrics.delivered(clock.now() - delivery.createdAt.getTime());
      return await transact((tx) => conclude(tx, delivery, attempt));
    } finally {
      underWay.delete(delivery);
    }
  }

  return {
    async attemptDelivery({ deliveryId }): Promise<DeliveryOutcome> {
      const delivery = await findDelivery(db, deliveryId);
      const webhook = delivery && (await findWebhook(db, delivery.tenantId, delivery.webhookId));
      if (!delivery || !webhook) return { status: 'withdrawn' };
      if (delivery.status !== 'pending') return { status: delivery.status };
      // A workflow that was replaced or reset begins with a try, which must not come sooner than the endpoint asked.
      const dueInMs = (delivery.nextAttemptAt?.getTime() ?? 0) - clock.now();
      if (dueInMs > SECOND)
        return { status: 'pending', retryInMs: dueInMs, why: 'The next try is not due yet' };
      if (webhook.active || delivery.event === 'webhook_test') return postInTurn(webhook, delivery);
      // The event was recorded just as the webhook was being disabled.
      await transact(async (tx) => {
        const current = await lockWebhook(tx, webhook.id);
        if (current && !current.active) await holdUndelivered(tx, current);
      });
      return behindOthers(SECOND);
    },
  };
}
