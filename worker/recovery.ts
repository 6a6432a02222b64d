import { ScheduleNotFoundError, WorkflowNotFoundError } from '@temporalio/client';
import { scheduleCommandOf } from '../core/dossiers/schedules.js';
import type { DossierSchedule } from '../core/dossiers/store/schedules.js';
import { listSchedules } from '../core/dossiers/store/schedules.js';
import { AndanteError } from '../core/errors.js';
import { endJob } from '../core/jobs/ending.js';
import { hasEnded } from '../core/jobs/job.js';
import { startCommandOf } from '../core/jobs/start.js';
import type { Job } from '../core/jobs/store/jobs.js';
import { findJob, listOpenJobs, lockJobAndAccount } from '../core/jobs/store/jobs.js';
import { wakeJob } from '../core/jobs/wake.js';
import type { Db } from '../core/store/database.js';
import type { Page, PageQuery } from '../core/store/paging.js';
import type { Backend } from '../core/temporal/backend.js';
import { isoTime, MINUTE, SECOND } from '../core/time.js';
import type { Delivery } from '../core/webhooks/store/deliveries.js';
import {
  abandonDelivery,
  findDelivery,
  listPendingDeliveries,
  startCommandOfDelivery,
} from '../core/webhooks/store/deliveries.js';

/** Asked about in one tick while all is well. After a loss, the pass goes on to its end at once. */
const PER_TICK = 20;
/** Temporal's lists lag a little, and its clock is not ours. */
const OVERLAP_MS = 5 * MINUTE;

const TERMINATED = new AndanteError(
  'terminated',
  'Its workflow was terminated in Temporal.',
  'Start it again if it is still wanted.',
).toProblem();

/** One that is `queued` runs, and has a task that a worker has yet to finish. */
type Fate = 'running' | 'queued' | 'stopped' | 'closed' | 'missing';

const isAlive = (fate: Fate): boolean => fate === 'running' || fate === 'queued';

/** A job that should have moved this long ago is woken. */
const OVERDUE_MS = 30 * SECOND;

function isOverdue({ status, waiting, turnUntil, lastTurnAt, statusChangedAt }: Job, now: number): boolean {
  if (waiting ? waiting.until === null : status !== 'running') return false;
  const dueAt = Math.max(
    Date.parse(waiting?.until ?? '') || 0,
    Number(turnUntil),
    Number(lastTurnAt),
    Number(statusChangedAt),
  );
  return dueAt < now - OVERDUE_MS;
}

/** Keeps Temporal in step with the unfinished work in Postgres. It asks by id, and an error changes nothing. */
export class Recovery {
  readonly #passes = [
    this.#pass(listOpenJobs, (job) => this.#checkJob(job)),
    this.#pass(listPendingDeliveries, (delivery) => this.#checkDelivery(delivery)),
    this.#pass(
      (db, page) => listSchedules(db, {}, page),
      (schedule) => this.#checkSchedule(schedule),
    ),
  ];
  #listedSince = 0;
  #seenStopped = new Set<string>();

  constructor(
    private readonly backend: Backend,
    private readonly taskQueue: string,
  ) {}

  /** Goes round all unfinished work, a little at a time. */
  async goRound(stop: AbortSignal): Promise<void> {
    for (const pass of this.#passes) await pass(stop);
  }

  /** The round may take long to come to a workflow that someone has terminated. Temporal's list tells which to ask about first. */
  async checkLatelyStopped(): Promise<void> {
    const { store, temporal } = this.backend;
    const [startedAt, listed] = [Date.now(), new Set<string>()];
    const query = `TaskQueue = ${JSON.stringify(this.taskQueue)} AND ExecutionStatus IN ("Terminated", "Canceled") AND CloseTime > "${isoTime(this.#listedSince)}"`;
    await temporal.connection.withDeadline(startedAt + MINUTE, async () => {
      for await (const { workflowId, runId } of temporal.workflow.list({ query })) {
        listed.add(runId);
        const id = /-([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/.exec(workflowId)?.[1];
        if (!id || this.#seenStopped.has(runId)) continue;
        const [job, delivery] = [await findJob(store.db, { id }), await findDelivery(store.db, id)];
        if (job) await this.#checkJob({ ...job, isUnstarted: false });
        if (delivery) await this.#checkDelivery(delivery);
      }
    });
    [this.#listedSince, this.#seenStopped] = [startedAt - OVERLAP_MS, listed];
  }

  /** `check` says whether it found something lost. */
  #pass<Row>(
    list: (db: Db, page: PageQuery) => Promise<Page<Row>>,
    check: (row: Row) => Promise<boolean>,
  ): (stop: AbortSignal) => Promise<void> {
    let [cursor, isHurrying] = [undefined as number | undefined, false];
    return async (stop) => {
      do {
        const { rows, nextCursor } = await list(this.backend.store.db, { limit: PER_TICK, cursor });
        const lost = await this.backend.temporal.connection.withDeadline(Date.now() + MINUTE, () =>
          Promise.all(rows.map(check)),
        );
        // What lay before this page may be lost too, so a pass that was not in a hurry begins again.
        const mustBeginAgain = lost.includes(true) && !isHurrying && cursor !== undefined;
        isHurrying = mustBeginAgain || ((isHurrying || lost.includes(true)) && nextCursor !== null);
        cursor = mustBeginAgain || nextCursor === null ? undefined : Number(nextCursor);
      } while (isHurrying && !stop.aborted);
    };
  }

  async #fateOf(workflowId: string): Promise<Fate> {
    try {
      // Of its latest run: a reset also terminates one, but the workflow goes on.
      const { status, raw } = await this.backend.temporal.workflow.getHandle(workflowId).describe();
      if (status.name === 'TERMINATED' || status.name === 'CANCELLED') return 'stopped';
      if (['COMPLETED', 'FAILED', 'TIMED_OUT'].includes(status.name)) return 'closed';
      return raw.pendingWorkflowTask ? 'queued' : 'running';
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return 'missing';
      throw error;
    }
  }

  async #checkJob(listed: Job & { isUnstarted: boolean }): Promise<boolean> {
    const { id, workflowId, isUnstarted } = listed;
    const { store } = this.backend;
    const fate = await this.#fateOf(workflowId);
    // After a restore, a workflow can be asleep at a later place than Postgres knows. One that is queued is late because
    // the workers are, and waking it would add to their load.
    if (fate === 'running' && isOverdue(listed, store.clock.now()))
      await store.transact(async (tx) => wakeJob(tx, listed));
    if (isAlive(fate) || (fate === 'missing' && isUnstarted)) return false;
    return store.transact(async (tx) => {
      const job = (await lockJobAndAccount(tx, id))?.job;
      // It may have ended, and its workflow with it, since it was listed.
      if (!job || hasEnded(job)) return false;
      if (fate === 'stopped') await endJob(tx, job, { status: 'cancelled', error: TERMINATED });
      else
        tx.afterCommit({ ...startCommandOf(job, 'Begun afresh from Postgres'), isAgain: fate === 'closed' });
      return fate !== 'stopped';
    });
  }

  async #checkDelivery(listed: Delivery): Promise<boolean> {
    const start = startCommandOfDelivery(listed);
    const fate = await this.#fateOf(start.workflowId);
    if (isAlive(fate)) return false;
    return this.backend.store.transact(async (tx) => {
      if ((await findDelivery(tx.db, listed.id))?.status !== 'pending') return false;
      if (fate === 'stopped') await abandonDelivery(tx, listed.id);
      else tx.afterCommit({ ...start, isAgain: fate === 'closed' });
      return fate !== 'stopped';
    });
  }

  async #checkSchedule(schedule: DossierSchedule): Promise<boolean> {
    const command = scheduleCommandOf(schedule);
    try {
      await this.backend.temporal.schedule.getHandle(command.workflowId).describe();
      return false;
    } catch (error) {
      if (!(error instanceof ScheduleNotFoundError)) throw error;
      // If it was deleted meanwhile, its first run removes it again.
      await this.backend.store.transact(async (tx) => tx.afterCommit(command));
      return true;
    }
  }
}
