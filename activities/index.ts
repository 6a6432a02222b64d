import type { Answer, JobRef } from '../core/jobs/answer.js';
import { hasEnded, pageOf } from '../core/jobs/job.js';
import { accountReads, accountTransactions } from './accounts/index.js';
import { actionReads, actionWrites } from './actions/steps.js';
import { actionTransactions } from './actions/transactions.js';
import { crawlReads, crawlTransactions } from './crawl/index.js';
import type { Dependencies } from './dependencies.js';
import { dossierReads, dossierTransactions } from './dossiers/index.js';
import { createScheduleActivities } from './dossiers/schedules.js';
import { inboxReads, inboxTransactions } from './inbox/index.js';
import { answerOf, bookTurn, GONE } from './jobs/booking.js';
import { giveUpBooking } from './jobs/gate.js';
import type { Locked } from './jobs/lock.js';
import { withLockedJob } from './jobs/lock.js';
import { createRequestActivities } from './jobs/requests.js';
import { runStep } from './jobs/run-step.js';
import type { GatedStep, NoInput, Stale, Transaction } from './jobs/step.js';
import { STALE } from './jobs/step.js';
import { jobTransactions } from './jobs/transactions.js';
import { bulkReads, bulkTransactions } from './lists/index.js';
import { lookupReads } from './lookups/lookups.js';
import { campaignTransactions } from './outreach/campaign.js';
import { leadTransactions } from './outreach/lead.js';
import { leadReads } from './outreach/lead-reads.js';
import { lookUpBan } from './people/ban-lookup.js';
import { createWebhookActivities } from './webhooks/deliver.js';

/** Steps that change nothing on LinkedIn, so that Temporal may repeat them. */
const READS = {
  ...accountReads,
  ...lookupReads,
  ...crawlReads,
  ...bulkReads,
  ...dossierReads,
  ...inboxReads,
  ...actionReads,
  ...leadReads,
  lookUpBan,
};

/** Steps that cannot be taken back. */
const WRITES = actionWrites;

/** What only touches Postgres. */
const TRANSACTIONS = {
  ...jobTransactions,
  ...accountTransactions,
  ...crawlTransactions,
  ...bulkTransactions,
  ...dossierTransactions,
  ...inboxTransactions,
  ...actionTransactions,
  ...leadTransactions,
  ...campaignTransactions,
};

export type Reads = { [Name in keyof typeof READS]: StepSignature<(typeof READS)[Name]> };
export type Writes = { [Name in keyof typeof WRITES]: StepSignature<(typeof WRITES)[Name]> };
export type Transactions = {
  [Name in keyof typeof TRANSACTIONS]: TransactionSignature<(typeof TRANSACTIONS)[Name]>;
};

type InputOf<Of> = Of extends (locked: never, input: infer Input) => unknown
  ? unknown extends Input
    ? NoInput
    : Input
  : never;
type StepSignature<Of> = {
  input: InputOf<Of>;
  result: Of extends GatedStep<never, infer Result> ? Result : never;
};
type TransactionSignature<Of> = {
  input: InputOf<Of>;
  result: Of extends (...given: never[]) => Promise<infer Result> ? Exclude<Result, Stale> : never;
};

type AnyStep = GatedStep<JobRef, unknown>;

function each<Of>(
  group: object,
  activityOf: (one: Of) => (input: JobRef) => Promise<unknown>,
): Record<string, (input: JobRef) => Promise<unknown>> {
  return Object.fromEntries(Object.entries(group).map(([name, one]) => [name, activityOf(one)]));
}

export function createActivities(dependencies: Dependencies): object {
  const steps = { ...READS, ...WRITES } as Record<string, unknown>;

  async function inPostgres(
    jobId: string,
    work: (locked: Locked) => Promise<Answer<unknown>>,
  ): Promise<Answer<unknown>> {
    const answer = await withLockedJob(dependencies.store, jobId, async (locked) => {
      const { job } = locked;
      const given = hasEnded(job) ? answerOf(locked, STALE) : await work(locked as Locked);
      if (job.status !== 'running') giveUpBooking(locked);
      const pageUrl = `${dependencies.dashboardUrl}/#${pageOf(job)}`;
      return { ...given, surroundings: { pageUrl, listsWaits: dependencies.listsWaits() } };
    });
    return answer ?? GONE;
  }

  return {
    ...each<AnyStep>(READS, (step) => (input) => runStep(dependencies, step, input, 'read')),
    ...each<AnyStep>(WRITES, (step) => (input) => runStep(dependencies, step, input, 'write')),
    ...each<Transaction<JobRef, unknown>>(
      TRANSACTIONS,
      (transaction) => (input) =>
        inPostgres(input.jobId, async (locked) => answerOf(locked, await transaction(locked, input))),
    ),
    bookTurn: (input: JobRef & { step: string }) =>
      inPostgres(input.jobId, (locked) => bookTurn(locked, steps[input.step] as AnyStep, input)),
    ...createRequestActivities(dependencies),
    ...createWebhookActivities(dependencies),
    ...createScheduleActivities(dependencies),
  };
}
