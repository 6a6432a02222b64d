import {
  type ActivityOptions,
  isCancellation,
  proxyActivities,
  scheduleActivity,
  scheduleLocalActivity,
} from '@temporalio/workflow';
import type { Reads, Transactions, Writes } from '../../activities/index.js';
import type { RequestActivities } from '../../activities/jobs/requests.js';
import type { Answer, JobRef } from '../../core/jobs/answer.js';

/** An activity of a job. `summary` is its label in the Temporal UI. */
export interface JobActivity<Input, Result> {
  name: string;
  isWrite: boolean;
  run(input: JobRef & Input, summary: string): Promise<Answer<Result>>;
}

type Group<Of extends Record<string, { input: unknown; result: unknown }>> = {
  [Name in keyof Of]: JobActivity<Of[Name]['input'], Of[Name]['result']>;
};

function group<Of>(
  run: (name: string, input: JobRef, summary: string) => Promise<unknown>,
  { isWrite = false } = {},
): Of {
  return new Proxy(
    {},
    { get: (_none, name: string) => ({ name, isWrite, run: run.bind(null, name) }) },
  ) as Of;
}

/** A lost worker or database is waited out for as long as it takes. */
export const PATIENTLY = { initialInterval: '1 second', maximumInterval: '30 seconds' } as const;

const ON_LINKEDIN = {
  startToCloseTimeout: '5 minutes',
  heartbeatTimeout: '10 seconds',
  cancellationType: 'TRY_CANCEL',
} satisfies ActivityOptions;

/** Safe to repeat. After a passing fault the activity itself names the delay, and gives up by the count in Postgres. */
export const reads = group<Group<Reads>>((name, input, summary) =>
  scheduleActivity(name, [input], { ...ON_LINKEDIN, retry: PATIENTLY, summary }),
);

/** No policy repeats a write. If one is cut short, its workflow begins afresh, and looks before it sends again. */
export const writes = group<Group<Writes>>(
  (name, input, summary) =>
    scheduleActivity(name, [input], { ...ON_LINKEDIN, retry: { maximumAttempts: 1 }, summary }),
  { isWrite: true },
);

type Postgres = Group<Transactions & { bookTurn: { input: { step: string }; result: unknown } }>;

const OFF_LINKEDIN = {
  startToCloseTimeout: '1 minute',
  heartbeatTimeout: '10 seconds',
  retry: PATIENTLY,
} satisfies ActivityOptions;

/** The same as `postgres`, for when it is down. Its retries add nothing to the history. */
const postgresPatiently = group<Postgres>((name, input, summary) =>
  scheduleActivity(name, [input], { ...OFF_LINKEDIN, summary }),
);

export const { storeSignals } = proxyActivities<RequestActivities>(OFF_LINKEDIN);

/** One short transaction each. As a local activity it costs the history one event in place of six. */
export const postgres = group<Postgres>(async (name, input, summary) => {
  try {
    return await scheduleLocalActivity(name, [input], {
      startToCloseTimeout: '5 seconds',
      retry: { maximumAttempts: 1 },
      summary,
    });
  } catch (error) {
    if (isCancellation(error)) throw error;
    return (postgresPatiently[name as keyof Postgres] as JobActivity<unknown, unknown>).run(input, summary);
  }
});
