import { defineQuery, defineSignal } from '@temporalio/workflow';
import type { Progress, SignalName, StatusSignal } from '../../core/jobs/job.js';

export const pauseSignal = defineSignal<[StatusSignal?]>('pause' satisfies SignalName);
export const resumeSignal = defineSignal<[StatusSignal?]>('resume' satisfies SignalName);
/** Something in Postgres has changed that may end the wait: new cookies, a new pace, a cancellation. */
export const wakeSignal = defineSignal('wake' satisfies SignalName);
/** From an activity that has failed, and that Temporal will repeat at the time in its progress. */
export const retryingSignal = defineSignal<[Progress]>('retrying' satisfies SignalName);
export const progressQuery = defineQuery<Progress>('progress');
