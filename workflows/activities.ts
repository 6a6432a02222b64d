import { proxyActivities } from '@temporalio/workflow';
import type { ScheduleActivities } from '../activities/dossiers/dossier.js';
import type { JobActivities } from '../activities/jobs.js';
import type { WebhookActivities } from '../activities/webhooks/deliver.js';

// LinkedIn's refusals and a receiver's errors come back as values, so that the workflow does the
// waiting where a pause can act on it. What is left for Temporal to retry is a lost worker or
// database, and that is retried for as long as it takes.
const retry = { initialInterval: '1 second', maximumInterval: '30 seconds' } as const;

export const jobActivities = proxyActivities<JobActivities>({
  startToCloseTimeout: '5 minutes',
  heartbeatTimeout: '10 seconds',
  retry,
});

export const webhookActivities = proxyActivities<WebhookActivities>({
  startToCloseTimeout: '30 seconds',
  retry,
});

export const scheduleActivities = proxyActivities<ScheduleActivities>({
  startToCloseTimeout: '30 seconds',
  scheduleToCloseTimeout: '1 hour',
  retry,
});
