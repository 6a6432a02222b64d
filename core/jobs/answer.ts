import type { JobKind, Progress } from './job.js';

/** The first part of the input of every activity of a job. */
export interface JobRef {
  jobId: string;
  kind: JobKind;
}

/** What a workflow needs in order to show itself, and cannot find out alone. */
export interface Surroundings {
  /** The job's page in the dashboard. */
  pageUrl: string;
  /** Whether Temporal has the search attribute for waits. Setting one that it lacks would stall the workflow. */
  listsWaits: boolean;
}

/** What every activity of a job answers. */
export type Answer<Result> = { progress: Progress; surroundings?: Surroundings } & (
  | {
      outcome: 'done';
      result: Result;
      /** The turn for one more such step is booked, at the time in `progress.waiting`. */
      isBookedAgain?: boolean;
    }
  /** Nothing was done. The turn comes at the time in `progress.waiting`, or now if there is none. */
  | { outcome: 'wait' }
  /** Nothing was done, since Postgres no longer agrees with what the workflow holds. */
  | { outcome: 'stale' }
);

/** The type of the failure with which an activity gives up a step. Its one detail is the `Problem`. */
export const STEP_FAILED = 'StepFailed';
