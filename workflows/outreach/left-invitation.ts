import { continueAsNew, proxyActivities, sleep, workflowInfo } from '@temporalio/workflow';
import type {
  LeftInvitationActivities,
  LeftInvitationInput,
} from '../../activities/outreach/left-invitation.js';
import { PATIENTLY } from '../jobs/activities.js';
import { isId, startedByHand } from '../jobs/started-by-hand.js';

const { withdrawIfDue } = proxyActivities<LeftInvitationActivities>({
  startToCloseTimeout: '2 minutes',
  retry: PATIENTLY,
});

/** Waits until the invitation of a lead that ended early has run out, and then starts its withdrawal if it is still pending. */
export async function leftInvitation(input: LeftInvitationInput): Promise<void> {
  if (!isId(input?.leadId) || workflowInfo().workflowId !== `withdrawal-${input.leadId}-${input.dueAt}`)
    throw startedByHand();
  while (!workflowInfo().continueAsNewSuggested) {
    const { leftMs } = await withdrawIfDue(input);
    if (leftMs === 0) return;
    await sleep(leftMs, { summary: 'Until the invitation is to be withdrawn' });
  }
  return continueAsNew<typeof leftInvitation>(input);
}
