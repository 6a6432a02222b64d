import {
  ApplicationFailure,
  continueAsNew,
  proxyActivities,
  sleep,
  workflowInfo,
} from '@temporalio/workflow';
import type { WebhookActivities } from '../../activities/webhooks/deliver.js';
import { PATIENTLY } from '../jobs/activities.js';
import { isNamedAfter, startedByHand } from '../jobs/started-by-hand.js';

// A receiver's error comes back as a value, with the wait before the next try.
const { attemptDelivery } = proxyActivities<WebhookActivities>({
  startToCloseTimeout: '30 seconds',
  retry: PATIENTLY,
});

/** Delivers one event to one endpoint. Each has a workflow of its own, so a dead endpoint holds up nothing else. */
export async function webhookDelivery(input: {
  deliveryId: string;
}): Promise<'delivered' | 'held' | 'withdrawn'> {
  if (!isNamedAfter('webhook', input?.deliveryId)) throw startedByHand();
  while (!workflowInfo().continueAsNewSuggested) {
    const outcome = await attemptDelivery(input);
    if (outcome.status === 'failed')
      throw ApplicationFailure.nonRetryable('The endpoint did not take the event.', 'DeliveryFailed');
    if (outcome.status !== 'pending') return outcome.status;
    await sleep(outcome.retryInMs, { summary: outcome.why });
  }
  return continueAsNew<typeof webhookDelivery>(input);
}
