import type { JobKind, Labels, Progress } from './job.js';

/** The first part of the input of every activity of a job. */
export interface JobRef {
  jobId: string;
  kind: JobKind;
}

/** What a workflow needs in order to show itself, and cannot find out alone. */
export interface Surroundings extends Labels {
  /** The job's page in the dashboard. */
  pageUrl: string;
  /** Whether Temporal has the search attribute for waits. Setting one that it lacks would stall the workflow. */
  listsWaits: boolean;
}

export interface Done<Result> {
  kind: 'done';
  result: Result;
}

/** Postgres no longer agrees with what the workflow holds, so the workflow must begin afresh. */
export interface Stale {
  kind: 'stale';
}

export type StepResult<Result> = Done<Result> | Stale;

export function done<Result>(result: Result): Done<Result> {
  return { kind: 'done', result };
}

/** The result of an activity that has nothing to report. */
export const DONE: Done<void> = done(undefined);

export const STALE: Stale = { kind: 'stale' };

/** What every activity of a job returns to its workflow. */
export type Answer<Result> = { progress: Progress; surroundings?: Surroundings } & (
  | (Done<Result> & {
      /** The job has asked for the turn of one more such step, which comes at the time in `progress.waiting`. */
      hasNextTurn?: boolean;
    })
  /** Nothing was done. The turn comes at the time in `progress.waiting`, or now if there is none. */
  | { kind: 'wait' }
  | Stale
);

/** The type of the failure with which an activity gives up a step. Its one detail is the `Problem`. */
export const STEP_FAILED = 'StepFailed';
