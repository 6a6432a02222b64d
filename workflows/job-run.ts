import {
  ApplicationFailure,
  CancellationScope,
  condition,
  continueAsNew,
  isCancellation,
  setCurrentDetails,
  setHandler,
  TemporalFailure,
  workflowInfo,
} from '@temporalio/workflow';
import type { JobActivities, StepName } from '../activities/jobs.js';
import type { ChildJob } from '../core/jobs/job.js';
import {
  hasEnded,
  type JobInput,
  type JobReport,
  type Progress,
  type StatusSignal,
} from '../core/jobs/job.js';
import { explain, type Waiting } from '../core/jobs/waiting.js';
import { DAY, SECOND } from '../core/time.js';
import { jobActivities } from './activities.js';
import { describeProgress, describeWait } from './descriptions.js';
import { pauseSignal, progressQuery, resumeSignal, wakeSignal } from './messages.js';

type StatusChange = Parameters<JobActivities['planJob']>[0]['status'];

const PLAN_SUMMARIES = {
  running: 'Resume',
  paused: 'Pause',
  cancelled: 'Cancel',
  failed: 'Record the failure',
};
/** Parked work waits for a signal. Its timer is there so that the UI's timeline shows the reason. */
const PARKED_MS = 90 * DAY;
/** A parent's wait is that of a child, which wakes it. Its own timer is a fallback, and should not race that signal. */
const CHILD_FIRST_MS = 5 * SECOND;
/** A worker keeps about 1 kB for each event of a cached run, and replays them all once it has dropped it. */
const MOST_EVENTS_IN_A_RUN = 500;

function hasGrownLong(): boolean {
  const { historyLength, continueAsNewSuggested } = workflowInfo();
  return continueAsNewSuggested || historyLength >= MOST_EVENTS_IN_A_RUN;
}

/**
 * What every job's workflow shares: pause, resume and progress, waiting for its turn, and
 * continuing as new. Postgres holds the job's state; this holds only what Postgres last reported.
 */
export class JobRun<Step extends StepName> {
  readonly #jobId: string;
  #report: JobReport;
  /** The last pause or resume since the plan was made. One from the Temporal UI or CLI is not yet `stored`. */
  #signalled: { status: 'running' | 'paused'; stored: boolean } | undefined;
  #mustReplan = true;

  constructor({ jobId, progress }: JobInput) {
    this.#jobId = jobId;
    this.#report = {
      progress: progress ?? { status: 'running', done: 0, total: 0, waiting: null, eta: null },
      next: null,
    };
    setHandler(pauseSignal, (signal) => this.#request('paused', signal), {
      description: 'Hold the job before its next step',
    });
    setHandler(resumeSignal, (signal) => this.#request('running', signal), {
      description: 'Go on from where it stood',
    });
    setHandler(wakeSignal, () => void this.#replanSoon(), { description: 'Work out the wait again' });
    setHandler(progressQuery, () => this.progress, {
      description: 'Status, count, why it waits, and its estimated end',
    });
  }

  get progress(): Progress {
    return this.#report.progress;
  }

  /** Yields each step once its time has come, until the job ends. */
  async *turns(): AsyncGenerator<Step> {
    while (await this.#catchUp()) {
      if (await this.#waitOut(this.progress.waiting)) yield this.#report.next as Step;
    }
  }

  /** For a job that works through children: yields those that are to be started, until it ends. */
  async *admissions(): AsyncGenerator<ChildJob[]> {
    let offered: ChildJob[] = [];
    while (await this.#catchUp()) {
      // A child is reported until it has run its own first activity.
      const { children = [] } = this.#report;
      yield children.filter(({ jobId }) => !offered.some((earlier) => earlier.jobId === jobId));
      offered = children;
      const { waiting } = this.progress;
      await this.#waitOut(waiting, waiting?.reason === 'leads' ? 0 : CHILD_FIRST_MS);
    }
  }

  /** Brings the plan up to date with every signal. False once the job has ended. */
  async #catchUp(): Promise<boolean> {
    if (this.#mustReplan) await this.#replan();
    if (this.#report.next === null) return false;
    // The new run reads all else from Postgres, so only a signal that Postgres has yet to learn could be lost.
    if (hasGrownLong() && this.#signalled?.stored !== false)
      await continueAsNew({ jobId: this.#jobId, progress: this.progress });
    return true;
  }

  #replan(): Promise<void> {
    return this.plan(this.#signalled?.stored ? undefined : this.#signalled?.status);
  }

  /** Runs a step. The same activity books the next turn, so a steady step costs one timer and one activity. */
  async run(step: StepName, summary: string): Promise<void> {
    this.#accept(await jobActivities[step].executeWithOptions({ summary }, [{ jobId: this.#jobId }]));
  }

  async plan(status: StatusChange): Promise<void> {
    this.#mustReplan = false;
    this.#signalled = undefined;
    const summary = status ? PLAN_SUMMARIES[status] : 'Find the next step and its time';
    this.#accept(
      await jobActivities.planJob.executeWithOptions({ summary }, [{ jobId: this.#jobId, status }]),
    );
  }

  /** False if the plan must be made again: a signal cut the wait short, or no step follows it. */
  async #waitOut(waiting: Waiting | null, slackMs = 0): Promise<boolean> {
    if (this.#mustReplan) return false;
    if (!waiting) {
      if (this.#report.next === 'planJob') this.#replanSoon();
      return !this.#mustReplan;
    }
    const waitMs =
      waiting.until === null ? PARKED_MS : Math.max(1, Date.parse(waiting.until) + slackMs - Date.now());
    // Leads that are under way wake their campaign often, and have timers of their own to show.
    if (waiting.reason === 'leads' && waiting.until === null) await condition(() => this.#mustReplan);
    else await condition(() => this.#mustReplan, waitMs, { summary: describeWait(waiting) });
    if (waiting.until === null || this.#report.next === 'planJob') this.#replanSoon();
    return !this.#mustReplan;
  }

  #replanSoon(): void {
    this.#mustReplan = true;
  }

  #request(status: 'running' | 'paused', signal: StatusSignal | undefined): void {
    this.#replanSoon();
    this.#signalled = { status, stored: signal?.stored === true };
    this.#show(status);
  }

  #accept(report: JobReport): void {
    this.#report = report;
    this.#show(this.#signalled?.status ?? report.progress.status);
  }

  /** Lets the query tell of a pause or resume at once, ahead of the activity that confirms it. */
  #show(status: Progress['status']): void {
    if (!hasEnded(this.progress) && status !== this.progress.status) {
      const waiting = status === 'paused' ? explain({ reason: 'paused', until: null }) : null;
      this.#report = { ...this.#report, progress: { ...this.progress, status, waiting, eta: null } };
    }
    setCurrentDetails(describeProgress(this.progress));
  }
}

/** Runs a job's process, and keeps Postgres and Temporal agreed on how it ended. */
export async function runJob<Step extends StepName>(
  input: JobInput,
  process: (job: JobRun<Step>) => Promise<void>,
): Promise<Progress> {
  const job = new JobRun<Step>(input);
  try {
    await process(job);
  } catch (error) {
    if (error instanceof TemporalFailure) {
      await CancellationScope.nonCancellable(() => job.plan(isCancellation(error) ? 'cancelled' : 'failed'));
    }
    throw error;
  }
  if (job.progress.status === 'failed') {
    throw ApplicationFailure.nonRetryable(
      `The job failed. GET /api/jobs/${input.jobId} gives the cause and the fix.`,
      'JobFailed',
    );
  }
  return job.progress;
}
