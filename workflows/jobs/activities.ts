import {
  type ActivityOptions,
  isCancellation,
  proxyActivities,
  scheduleActivity,
  scheduleLocalActivity,
  workflowInfo,
} from '@temporalio/workflow';
import type { Reads, Transactions, Writes } from '../../activities/index.js';
import type { RequestActivities } from '../../activities/jobs/requests.js';
import type { Risk, Step, Transaction } from '../../activities/jobs/step.js';
import { READS, TRANSACTIONS, WRITES } from '../../activities/names.js';
import type { Answer, JobRef } from '../../core/jobs/answer.js';

/** A lost worker or database is waited out for as long as it takes. */
export const PATIENTLY = { initialInterval: '1 second', maximumInterval: '30 seconds' } as const;

const ON_LINKEDIN = {
  startToCloseTimeout: '5 minutes',
  heartbeatTimeout: '10 seconds',
  cancellationType: 'TRY_CANCEL',
} satisfies ActivityOptions;

const STEP_OPTIONS: Record<Risk, ActivityOptions> = {
  // After a temporary failure the activity itself names the delay, and gives up by the count in Postgres.
  read: { ...ON_LINKEDIN, retry: PATIENTLY },
  // If a write is cut short, its workflow begins afresh, and looks for it before it sends again.
  write: { ...ON_LINKEDIN, retry: { maximumAttempts: 1 } },
};

const OFF_LINKEDIN = {
  startToCloseTimeout: '1 minute',
  heartbeatTimeout: '10 seconds',
  retry: PATIENTLY,
} satisfies ActivityOptions;

/** An activity that only touches Postgres. `summary` is its label in the Temporal UI. */
export class TransactionActivity<Input, Result> {
  constructor(readonly name: string) {}

  /** A local activity costs the history one event in place of six. If it fails, an ordinary one takes over, whose retries cost none. */
  async run(input: JobRef & Input, summary: string): Promise<Answer<Result>> {
    try {
      return await scheduleLocalActivity(this.name, [input], {
        startToCloseTimeout: '5 seconds',
        retry: { maximumAttempts: 1 },
        summary,
      });
    } catch (error) {
      if (isCancellation(error)) throw error;
      return scheduleActivity(this.name, [input], { ...OFF_LINKEDIN, summary });
    }
  }
}

const requestTurn = new TransactionActivity<{ step: string }, unknown>('requestTurn');

/** An activity that acts on LinkedIn. Asking for its turn takes its name, which a function from `proxyActivities` does not reveal. */
export class StepActivity<Input, Result> {
  constructor(
    readonly name: string,
    readonly risk: Risk,
  ) {}

  /** Asks the gate for a turn, and sends nothing to LinkedIn. The answer is `done` if the step turns out to need none. */
  requestTurn(input: JobRef & Input, summary: string): Promise<Answer<Result>> {
    return requestTurn.run({ ...input, step: this.name }, summary) as Promise<Answer<Result>>;
  }

  perform(input: JobRef & Input, summary: string): Promise<Answer<Result>> {
    // Activities inherit the workflow's priority anyway, but the history shows it only if it is named.
    const { priority } = workflowInfo();
    return scheduleActivity(this.name, [input], { ...STEP_OPTIONS[this.risk], priority, summary });
  }
}

/** A read that runs as a local activity, which saves five events. If that fails, or the worker has no room for it, an ordinary one takes over. */
export class LocalRead<Input, Result> extends StepActivity<Input, Result> {
  constructor(read: StepActivity<Input, Result>) {
    super(read.name, read.risk);
  }

  override async perform(input: JobRef & Input, summary: string): Promise<Answer<Result>> {
    try {
      return await scheduleLocalActivity(this.name, [input], {
        startToCloseTimeout: ON_LINKEDIN.startToCloseTimeout,
        cancellationType: ON_LINKEDIN.cancellationType,
        retry: { maximumAttempts: 1 },
        summary,
      });
    } catch (error) {
      if (isCancellation(error)) throw error;
      return super.perform(input, summary);
    }
  }
}

type StepActivities<Group> = {
  [Name in keyof Group]: Group[Name] extends Step<infer Input, infer Result>
    ? StepActivity<Input, Result>
    : never;
};

type TransactionActivities<Group> = {
  [Name in keyof Group]: Group[Name] extends Transaction<infer Input, infer Result>
    ? TransactionActivity<Input, Result>
    : never;
};

export const reads = Object.fromEntries(
  READS.map((name) => [name, new StepActivity(name, 'read')]),
) as StepActivities<Reads>;

export const writes = Object.fromEntries(
  WRITES.map((name) => [name, new StepActivity(name, 'write')]),
) as StepActivities<Writes>;

export const postgres = Object.fromEntries(
  TRANSACTIONS.map((name) => [name, new TransactionActivity(name)]),
) as TransactionActivities<Transactions>;

export const { storeSignals } = proxyActivities<RequestActivities>(OFF_LINKEDIN);
