import { continueAsNew, proxyActivities, sleep, workflowInfo } from '@temporalio/workflow';
import type { AlertActivities } from '../../activities/alerts/alerts.js';
import { PATIENTLY } from '../jobs/activities.js';
import { isNamedAfter, startedByHand } from '../jobs/started-by-hand.js';

// Postgres knows what is due and what has been reported, so a run that is replaced, reset or lost reports nothing twice.
const { endLimitIfOver, sendDigestIfDue } = proxyActivities<AlertActivities>({
  startToCloseTimeout: '2 minutes',
  retry: PATIENTLY,
});

/** A month keeps the history short, and leaves the last digests in view in the Temporal UI. */
const DIGESTS_PER_RUN = 30;

/** Waits out a limit that LinkedIn has put on an account, and reports its end even if no work is waiting for it. */
export async function accountLimit(input: { limitId: string }): Promise<void> {
  if (!isNamedAfter('limit', input?.limitId)) throw startedByHand();
  while (!workflowInfo().continueAsNewSuggested) {
    const { leftMs } = await endLimitIfOver(input);
    if (leftMs === 0) return;
    await sleep(leftMs, { summary: 'Until the limit ends, unless LinkedIn extends it' });
  }
  return continueAsNew<typeof accountLimit>(input);
}

/** Sends a tenant's digest each day, until its settings change. */
export async function dailyDigest(input: { digestId: string }): Promise<void> {
  if (!isNamedAfter('digest', input?.digestId)) throw startedByHand();
  for (let day = 0; day < DIGESTS_PER_RUN; day++) {
    const { nextInMs } = await sendDigestIfDue(input);
    if (nextInMs === null) return;
    await sleep(nextInMs, { summary: 'Until the next digest' });
  }
  return continueAsNew<typeof dailyDigest>(input);
}
