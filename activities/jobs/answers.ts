import type { Answer, StepResult } from '../../core/jobs/answer.js';
import { progressOf } from '../../core/jobs/status.js';
import type { LockedJob } from './lock.js';

export function answerOf<Result>({ job }: LockedJob, result: StepResult<Result>): Answer<Result> {
  return { ...result, progress: progressOf(job) };
}

export function waitAnswer({ job }: LockedJob): Answer<never> {
  return { kind: 'wait', progress: progressOf(job) };
}

/** What a job answers after its row was deleted with its account or its person. */
export const GONE: Answer<never> = {
  kind: 'stale',
  progress: { status: 'cancelled', done: 0, total: 0, waiting: null, eta: null },
};
