import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { Progress, SignalName, StatusSignal } from '../../core/jobs/job.js';

export const pauseSignal = defineSignal<[StatusSignal?]>('pause' satisfies SignalName);
export const resumeSignal = defineSignal<[StatusSignal?]>('resume' satisfies SignalName);
/** Something in Postgres has changed that may end the wait: new cookies, a new pace, a cancellation. */
export const wakeSignal = defineSignal('wake' satisfies SignalName);
/** From the queue of an account or a webhook: the workflow should ask for its turn again. */
export const turnSignal = defineSignal('turn' satisfies SignalName);
/** From an activity that has failed, and that Temporal will repeat at the time in its progress. */
export const retryingSignal = defineSignal<[unknown]>('retrying' satisfies SignalName);
export const progressQuery = defineQuery<Progress>('progress');

const isTime = (value: unknown): boolean => typeof value === 'string' && !Number.isNaN(Date.parse(value));

/** Anyone can send `retrying` from the Temporal UI, with any input or none. The check is by hand, since workflows load no zod. */
export function isRetryProgress(input: unknown): input is Progress & { waiting: { until: string } } {
  const { status, done, total, waiting, eta } = (input ?? {}) as Partial<Progress>;
  return (
    status === 'running' &&
    typeof done === 'number' &&
    typeof total === 'number' &&
    waiting?.reason === 'retry' &&
    typeof waiting.message === 'string' &&
    isTime(waiting.until) &&
    (eta === null || isTime(eta))
  );
}
