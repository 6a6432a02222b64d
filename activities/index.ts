import type { Answer, JobRef } from '../core/jobs/answer.js';
import { createAlertActivities } from './alerts/alerts.js';
import * as definitions from './definitions.js';
import type { Dependencies } from './dependencies.js';
import { answerOf } from './jobs/answers.js';
import { createRequestActivities } from './jobs/requests.js';
import { runStep } from './jobs/run-step.js';
import { runTransaction } from './jobs/run-transaction.js';
import type { Step, Transaction } from './jobs/step.js';
import { requestTurn } from './jobs/turns.js';
import type { StepName } from './names.js';
import { READS, TRANSACTIONS, WRITES } from './names.js';
import { createLeftInvitationActivities } from './outreach/left-invitation.js';
import { createScheduleActivities } from './schedules/fire.js';
import { createWebhookActivities } from './webhooks/deliver.js';

export type Reads = Pick<typeof definitions, (typeof READS)[number]>;
export type Writes = Pick<typeof definitions, (typeof WRITES)[number]>;
export type Transactions = Pick<typeof definitions, (typeof TRANSACTIONS)[number]>;

// The type of each input is checked where a workflow passes it, so it is `never` here.
const steps: Record<StepName, Step<never, unknown>> = definitions;
const transactions: Record<keyof Transactions, Transaction<never, unknown>> = definitions;

export function createActivities(dependencies: Dependencies): object {
  const ofJobs: Record<string, (input: JobRef) => Promise<Answer<unknown>>> = {};
  for (const name of READS)
    ofJobs[name] = (input) => runStep(dependencies, steps[name], input as never, 'read');
  for (const name of WRITES)
    ofJobs[name] = (input) => runStep(dependencies, steps[name], input as never, 'write');
  for (const name of TRANSACTIONS)
    ofJobs[name] = (input) =>
      runTransaction(dependencies, input.jobId, async (locked) =>
        answerOf(locked, await transactions[name](locked, input as never, dependencies.labeller)),
      );

  return {
    ...ofJobs,
    requestTurn: (input: JobRef & { step: StepName }) =>
      runTransaction(dependencies, input.jobId, (locked) =>
        requestTurn(locked, steps[input.step], input as never),
      ),
    ...createRequestActivities(dependencies),
    ...createAlertActivities(dependencies),
    ...createLeftInvitationActivities(dependencies),
    ...createWebhookActivities(dependencies),
    ...createScheduleActivities(dependencies),
  };
}
