import {
  ApplicationFailure,
  condition,
  continueAsNew,
  proxyActivities,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { WebhookActivities } from '../../activities/webhooks/deliver.js';
import { PATIENTLY } from '../jobs/activities.js';
import { turnSignal } from '../jobs/messages.js';
import { isNamedAfter, startedByHand } from '../jobs/started-by-hand.js';

// A receiver's error comes back as a value, with the wait before the next attempt.
const { attemptDelivery } = proxyActivities<WebhookActivities>({
  startToCloseTimeout: '30 seconds',
  retry: PATIENTLY,
});

/** Delivers one event to one endpoint. Each delivery has a workflow of its own, so a dead endpoint holds up nothing else. */
export async function webhookDelivery(input: {
  deliveryId: string;
}): Promise<'delivered' | 'held' | 'withdrawn'> {
  if (!isNamedAfter('webhook', input?.deliveryId)) throw startedByHand();
  // The signal says that a connection to the endpoint is free. It is only a hint, so it cannot bring a retry forward.
  let hasTurn = false;
  setHandler(turnSignal, () => {
    hasTurn = true;
  });

  while (!workflowInfo().continueAsNewSuggested) {
    hasTurn = false;
    const outcome = await attemptDelivery(input);
    if (outcome.status === 'failed')
      throw ApplicationFailure.nonRetryable('The endpoint did not accept the event.', 'DeliveryFailed');
    if (outcome.status !== 'pending') return outcome.status;
    await condition(() => hasTurn, outcome.retryInMs, { summary: outcome.why });
  }
  return continueAsNew<typeof webhookDelivery>(input);
}
