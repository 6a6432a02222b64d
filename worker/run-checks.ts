import type { Config } from '../core/config.js';
import { endJob } from '../core/jobs/ending.js';
import { hasEnded, STARTED_BY_HAND, type StartCommand, WORKFLOW_OF } from '../core/jobs/job.js';
import { applyRequests, TERMINATED } from '../core/jobs/requests.js';
import { startCommandOf } from '../core/jobs/start.js';
import { findJob, type Job, lockJob, lockJobAndAccount, updateJob } from '../core/jobs/store/jobs.js';
import { explain } from '../core/jobs/waiting.js';
import type { Logger } from '../core/logger.js';
import { findLead } from '../core/outreach/store/leads.js';
import type { Backend } from '../core/process/backend.js';
import { findSchedule, type Schedule } from '../core/schedules/store/schedules.js';
import { firingCommandOf, syncSchedule } from '../core/schedules/temporal-schedule.js';
import { readRequests, storeRequests } from '../core/temporal/requests.js';
import { findRun, isOpen, type Run, replaceRun } from '../core/temporal/runs.js';
import { mustLeave, taskQueueOf } from '../core/temporal/task-queue.js';
import { MINUTE, SECOND } from '../core/time.js';
import {
  abandonDelivery,
  type Delivery,
  findDelivery,
  startCommandOfDelivery,
} from '../core/webhooks/store/deliveries.js';

/** A job that should have moved this long ago is woken. */
const OVERDUE_MS = 30 * SECOND;
/** A replacement that fails too is given this long before the next, so a bug does not fill Temporal with runs. */
const REPLACE_AGAIN_MS = 5 * MINUTE;
const AFRESH = 'Begun afresh from Postgres';
/** A workflow that only keeps time is also ended in this way, and is then started again on the present queue. */
const NO_LONGER_NEEDED =
  "This run was left on an older release's task queue. Its work was deleted or continues in a new run, so you need not do anything.";
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/;
const JOB_WORKFLOWS: string[] = Object.values(WORKFLOW_OF);

export interface ListedRun {
  workflowId: string;
  runId: string;
  type: string;
}

function isOverdue({ status, waiting, turnUntil, lastTurnAt, statusChangedAt }: Job, now: number): boolean {
  if (waiting ? waiting.until === null : status !== 'running') return false;
  const dueAt = Math.max(
    Date.parse(waiting?.until ?? '') || 0,
    turnUntil?.getTime() ?? 0,
    lastTurnAt?.getTime() ?? 0,
    statusChangedAt.getTime(),
  );
  return dueAt < now - OVERDUE_MS;
}

/**
 * Brings one workflow in step with its work in Postgres. It asks Temporal by id, and an error changes nothing. Each check says
 * whether it found the workflow lost or on an older queue, since others then probably are too.
 */
export class RunChecks {
  constructor(
    private readonly backend: Backend,
    private readonly config: Config,
    private readonly logger: Logger,
  ) {}

  /** With `readsRequests`, a run that works is also checked for a pause or a cancellation that it has yet to store. */
  async checkJob(listed: Job, { readsRequests = false } = {}): Promise<boolean> {
    const { store, temporal } = this.backend;
    const run = await findRun(temporal, listed.workflowId);
    // A lead that has yet to run is its campaign's to start.
    if (!run && (await findLead(store.db, { jobId: listed.id }))?.started === false) return false;
    if (!isOpen(run)) return this.#endOrRestartJob(listed, run);

    const isOutdated = mustLeave(run.taskQueue, this.config);
    if (!run.isIdle && (readsRequests || isOutdated || run.state === 'failing'))
      await storeRequests(this.backend, listed, run.runId);
    if (this.#mustReplace(run)) await this.#replaceJobRun(listed, run);
    else if (run.state === 'failing') await this.#reportFailing(listed, run);
    // After a restore, a workflow can be asleep at a later place than Postgres knows. One that is queued is late because
    // the workers are, and waking it would add to their load.
    else if (!run.isQueued && isOverdue(listed, store.clock.now()))
      await store.transact(async (tx) => tx.announce({ type: 'job', job: listed }));
    return isOutdated;
  }

  /** The workflow of a limit, a digest or a left invitation only keeps time for a row, so it is started again however it ended. */
  async checkTimekeeper(start: StartCommand): Promise<boolean> {
    const run = await findRun(this.backend.temporal, start.workflowId);
    if (isOpen(run)) return this.#replaceIfNeeded(run, start);
    await this.backend.store.transact(async (tx) => tx.afterCommit({ ...start, isAgain: run !== undefined }));
    return run === undefined;
  }

  async checkDelivery(listed: Delivery): Promise<boolean> {
    const start = startCommandOfDelivery(listed);
    const run = await findRun(this.backend.temporal, start.workflowId);
    if (isOpen(run)) return this.#replaceIfNeeded(run, start);
    return this.backend.store.transact(async (tx) => {
      if ((await findDelivery(tx.db, listed.id))?.status !== 'pending') return false;
      if (run?.state === 'stopped') await abandonDelivery(tx, listed.id);
      else tx.afterCommit({ ...start, isAgain: run !== undefined });
      return run?.state !== 'stopped';
    });
  }

  async checkSchedule(schedule: Schedule): Promise<boolean> {
    const { wasAstray, openWorkflowIds } = await syncSchedule(this.backend, this.config, schedule.temporalId);
    // A Temporal Schedule does not fire while the last workflow that it started is open.
    for (const workflowId of openWorkflowIds) await this.#checkFiring(schedule, workflowId);
    return wasAstray;
  }

  /** For a run that one of Temporal's lists has named, whatever work it belongs to. */
  async checkListed({ workflowId, runId, type }: ListedRun): Promise<boolean> {
    const { store } = this.backend;
    const id = UUID.exec(workflowId)?.[0];
    if (!id) return JOB_WORKFLOWS.includes(type) && this.#endStray(workflowId, STARTED_BY_HAND);
    const job = await findJob(store.db, { id });
    if (job) {
      // A copy that someone started under another id has no say over the job.
      if (job.workflowId !== workflowId) return false;
      // A reset ends a run, whatever that had yet to store.
      if (!hasEnded(job)) await storeRequests(this.backend, job, runId);
      return this.checkJob(job);
    }
    const delivery = await findDelivery(store.db, id);
    if (delivery) return this.checkDelivery(delivery);
    const schedule = await findSchedule(store.db, { id });
    if (schedule) return this.#checkFiring(schedule, workflowId);
    return this.#endStray(workflowId, NO_LONGER_NEEDED);
  }

  /** Terminates a run that belongs to no work. On an older queue, no worker would ever end it. */
  async #endStray(workflowId: string, reason: string): Promise<false> {
    const { temporal } = this.backend;
    const run = await findRun(temporal, workflowId);
    if (isOpen(run) && mustLeave(run.taskQueue, this.config))
      await temporal.workflow.getHandle(workflowId, run.runId).terminate(reason);
    return false;
  }

  async #checkFiring(schedule: Schedule, workflowId: string): Promise<boolean> {
    const run = await findRun(this.backend.temporal, workflowId);
    return isOpen(run) && this.#replaceIfNeeded(run, firingCommandOf(schedule, workflowId));
  }

  #mustReplace({ taskQueue, state, followsFailure, startedAt }: Run): boolean {
    if (taskQueue !== taskQueueOf(this.config)) return mustLeave(taskQueue, this.config);
    return state === 'failing' && (!followsFailure || startedAt + REPLACE_AGAIN_MS <= Date.now());
  }

  async #replaceIfNeeded(run: Run, start: StartCommand): Promise<boolean> {
    if (!this.#mustReplace(run)) return false;
    await this.backend.store.transact((tx) => replaceRun(this.backend, tx, run, start));
    this.#logIfFailing(start, run);
    return mustLeave(run.taskQueue, this.config);
  }

  async #replaceJobRun({ id, workflowId }: Job, run: Run): Promise<void> {
    await this.backend.store.transact(async (tx) => {
      const job = await lockJob(tx, id);
      await replaceRun(this.backend, tx, run, startCommandOf(job, AFRESH));
      // A pause may have reached the old run at the last moment. The new run needs the job's lock, so it cannot act before this.
      await applyRequests(tx, job, await readRequests(this.backend.temporal, workflowId, run.runId));
    });
    this.#logIfFailing({ workflowId }, run);
  }

  #logIfFailing({ workflowId }: { workflowId: string }, { state, runId }: Run): void {
    if (state === 'failing')
      this.logger.error({ workflowId, runId }, 'A workflow whose tasks kept failing was replaced');
  }

  /** The job's next step stores a wait of its own, which ends the report. */
  async #reportFailing({ id }: Job, run: Run): Promise<void> {
    const waiting = explain({ reason: 'workflow_failing', until: run.startedAt + REPLACE_AGAIN_MS });
    await this.backend.store.transact(async (tx) => {
      const job = await lockJob(tx, id);
      if (job.status === 'running') updateJob(tx, job, { waiting: JSON.stringify(waiting) });
    });
  }

  async #endOrRestartJob(listed: Job, run: Run | undefined): Promise<boolean> {
    if (hasEnded(listed)) return false;
    if (run?.state === 'closed') await storeRequests(this.backend, listed, run.runId);
    return this.backend.store.transact(async (tx) => {
      const job = (await lockJobAndAccount(tx, listed.id))?.job;
      // It may have ended, and its workflow with it, since it was listed.
      if (!job || hasEnded(job) || job.status === 'draft') return false;
      if (run?.state === 'stopped') await endJob(tx, job, { status: 'cancelled', error: TERMINATED });
      else tx.afterCommit({ ...startCommandOf(job, AFRESH), isAgain: run !== undefined });
      return run?.state !== 'stopped';
    });
  }
}
