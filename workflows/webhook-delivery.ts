import { ApplicationFailure, continueAsNew, sleep, workflowInfo } from '@temporalio/workflow';
import { webhookActivities } from './activities.js';

/** Delivers one event to one endpoint. Each has a workflow of its own, so a dead endpoint holds up nothing else. */
export async function webhookDelivery(input: { deliveryId: string }): Promise<'delivered' | 'withdrawn'> {
  while (!workflowInfo().continueAsNewSuggested) {
    const outcome = await webhookActivities.attemptDelivery(input);
    if (outcome.status === 'failed')
      throw ApplicationFailure.nonRetryable('The endpoint did not take the event.', 'DeliveryFailed');
    if (outcome.status !== 'pending') return outcome.status;
    await sleep(outcome.retryInMs, { summary: outcome.why });
  }
  return continueAsNew<typeof webhookDelivery>(input);
}
