import { setTimeout as delay } from 'node:timers/promises';
import { meaningOfNetworkError } from '../../core/network-errors.js';
import type { Tx } from '../../core/store/store.js';
import { HOUR, SECOND } from '../../core/time.js';
import { disableWebhook } from '../../core/webhooks/availability.js';
import { askForConnection, passConnectionOn } from '../../core/webhooks/delivery-queue.js';
import { recordEvent } from '../../core/webhooks/record-event.js';
import { slackHookAt, wordForGoneHook } from '../../core/webhooks/slack.js';
import { findCampaignOfEvent } from '../../core/webhooks/store/campaign-of-event.js';
import { lockConnections } from '../../core/webhooks/store/connections.js';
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

/**
 * A queued delivery gets no signal if its webhook is deleted or disabled, or after a restore. So it checks for itself after this
 * long, and then each time that its wait has doubled.
 */
const QUEUE_CHECK_MS = HOUR;
const CHANGED_MEANWHILE = 'The webhook has just changed, so the delivery is checked again';

type Attempt = DeliveryAttempt & { retryAfterMs?: number };

/** Why the endpoint will never take another event, if its response says so. */
function whyGone({ format }: Webhook, { statusCode, response }: Attempt): string | undefined {
  const word = format === 'slack' && wordForGoneHook(statusCode, response);
  if (word)
    return `Slack responded with ${word}. Create a new webhook in Slack, or fix this one there and enable it again.`;
  return statusCode === 410
    ? 'The endpoint responded with 410 Gone. Enable the webhook again when the endpoint is back.'
    : undefined;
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
      `The endpoint has failed for about three days, most recently ${attempt.statusCode ? `with ${error}` : `because ${meaningOfNetworkError(error)}`}. Fix it, and enable the webhook again.`);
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
  // If the webhook was disabled during this attempt, a held delivery has taken this one's place.
  if (retryInMs === null || (await findDelivery(tx.db, delivery.id))?.status !== 'pending') {
    const status = attempt.error ? 'failed' : 'delivered';
    await recordAttempt(tx, delivery, logged, { status, nextAttemptAt: null });
    return { status };
  }
  await recordAttempt(tx, delivery, logged, {
    status: 'pending',
    nextAttemptAt: new Date(tx.now.getTime() + retryInMs),
  });
  return {
    status: 'pending',
    retryInMs,
    why: `Retrying, because the last attempt failed (${attempt.error})`,
  };
}

const waitFor = (retryInMs: number, why: string): DeliveryOutcome => ({
  status: 'pending',
  retryInMs: Math.max(1, Math.round(retryInMs)),
  why,
});

export function createWebhookActivities(dependencies: Dependencies): WebhookActivities {
  const { db, cipher, clock, transact } = dependencies.store;

  /** Stores what came of a delivery's turn, and gives its connection to the next in the queue. */
  function endTurn(
    delivery: Delivery,
    record: (tx: Tx) => Promise<DeliveryOutcome>,
  ): Promise<DeliveryOutcome> {
    return transact(async (tx) => {
      await lockConnections(tx, delivery.tenantId);
      const outcome = await record(tx);
      await passConnectionOn(tx, delivery);
      return outcome;
    });
  }

  async function post(webhook: Webhook, delivery: Delivery): Promise<DeliveryOutcome> {
    const endpoint = endpointOf(cipher, webhook, clock.now());
    const body = await bodyOf(db, delivery);
    if (endpoint.format === 'slack') {
      const { gapMs } = slackHookAt(new URL(endpoint.url.reveal()));
      const { waitMs, isTaken } = await transact((tx) => askForTurn(tx, endpoint.url, gapMs));
      if (!isTaken) return endTurn(delivery, async () => waitFor(waitMs, "Keeping to Slack's rate limit"));
      await delay(waitMs);
    }
    const attempt = await postEvent(dependencies, endpoint, body, {
      dashboardUrl: dependencies.dashboardUrl,
      campaign: endpoint.format === 'slack' ? await findCampaignOfEvent(db, delivery, body.data) : undefined,
    });
    if (!attempt.error) dependencies.metrics.delivered(clock.now() - delivery.createdAt.getTime());
    return endTurn(delivery, (tx) => conclude(tx, delivery, attempt));
  }

  async function postInTurn(webhook: Webhook, delivery: Delivery): Promise<DeliveryOutcome> {
    const admission = await transact((tx) => askForConnection(tx, delivery));
    switch (admission.kind) {
      case 'connected':
        return post(webhook, delivery);
      case 'queued':
        return waitFor(
          Math.max(QUEUE_CHECK_MS, clock.now() - admission.since.getTime()),
          'Waiting for a free connection to the endpoint',
        );
      case 'ended':
        return waitFor(SECOND, CHANGED_MEANWHILE);
    }
  }

  return {
    async attemptDelivery({ deliveryId }): Promise<DeliveryOutcome> {
      const delivery = await findDelivery(db, deliveryId);
      const webhook = delivery && (await findWebhook(db, delivery.tenantId, delivery.webhookId));
      if (!delivery || !webhook) return { status: 'withdrawn' };
      if (delivery.status !== 'pending') return { status: delivery.status };
      // A workflow that was replaced or reset begins with an attempt, which must not come sooner than the endpoint asked.
      const dueInMs = (delivery.nextAttemptAt?.getTime() ?? 0) - clock.now();
      if (dueInMs > SECOND) return waitFor(dueInMs, 'The next attempt is not due yet');
      if (webhook.active || delivery.event === 'webhook_test') return postInTurn(webhook, delivery);
      // The event was recorded just as the webhook was being disabled.
      await transact(async (tx) => {
        const current = await lockWebhook(tx, webhook.id);
        if (current && !current.active) await holdUndelivered(tx, current);
      });
      return waitFor(SECOND, CHANGED_MEANWHILE);
    },
  };
}
