import { startCommandOfLimit } from '../core/accounts/limits.js';
import { listLimits } from '../core/accounts/store/limits.js';
import { startCommandOfDigest } from '../core/alerts/digest-settings.js';
import { listEnabledDigests } from '../core/alerts/store/digests.js';
import type { Config } from '../core/config.js';
import { listOpenJobs } from '../core/jobs/store/jobs.js';
import type { Logger } from '../core/logger.js';
import { startCommandOfLeftInvitation } from '../core/outreach/left-invitations.js';
import { listLeftInvitations } from '../core/outreach/store/left-invitations.js';
import type { Backend } from '../core/process/backend.js';
import { listSchedules } from '../core/schedules/store/schedules.js';
import type { Db } from '../core/store/database.js';
import type { Page, PageQuery } from '../core/store/paging.js';
import { olderTaskQueuesOf, taskQueueOf } from '../core/temporal/task-queue.js';
import { isoTime, MINUTE } from '../core/time.js';
import { listPendingDeliveries } from '../core/webhooks/store/deliveries.js';
import { type ListedRun, RunChecks } from './run-checks.js';

/** Asked about in one tick while all is well. After a loss or an upgrade, the pass goes on to its end at once. */
const PER_TICK = 20;
/** A replacement holds a connection to Postgres while it calls Temporal, and activities need the rest of the pool. */
const AT_ONCE = 4;
/** Temporal's lists lag a little, and its clock is not ours. */
const OVERLAP_MS = 5 * MINUTE;

/** Finds the work whose workflow needs a check: all of it in turn, and sooner what Temporal's lists point to. */
export class Recovery {
  readonly #checks: RunChecks;
  readonly #passes = [
    this.#pass(listOpenJobs, (job) => this.#checks.checkJob(job)),
    this.#pass(listLimits, (limit) => this.#checks.checkTimekeeper(startCommandOfLimit(limit))),
    this.#pass(listEnabledDigests, (digest) => this.#checks.checkTimekeeper(startCommandOfDigest(digest))),
    this.#pass(listLeftInvitations, (left) =>
      this.#checks.checkTimekeeper(startCommandOfLeftInvitation(left)),
    ),
    this.#pass(listPendingDeliveries, (delivery) => this.#checks.checkDelivery(delivery)),
    this.#pass(
      (db, page) => listSchedules(db, {}, page),
      (schedule) => this.#checks.checkSchedule(schedule),
    ),
  ];
  #listedSince = 0;
  #seenStopped = new Set<string>();

  constructor(
    private readonly backend: Backend,
    private readonly config: Config,
    private readonly logger: Logger,
  ) {
    this.#checks = new RunChecks(backend, config, logger);
  }

  /**
   * Runs before a worker takes any task. Leads have workflows of their own, and could otherwise send before their campaign's
   * workflow has stored a pause or a cancellation that came while no worker ran.
   */
  async catchUp(): Promise<void> {
    let cursor: number | undefined;
    do {
      const page = await listOpenJobs(this.backend.store.db, { limit: 200, cursor }, 'outreach');
      await this.#checkAll(page.rows, (campaign) => this.#checks.checkJob(campaign, { readsRequests: true }));
      cursor = page.nextCursor === null ? undefined : Number(page.nextCursor);
    } while (cursor !== undefined);
    await this.checkLatelyStopped().catch((error: unknown) =>
      this.logger.warn({ err: error }, 'The search for terminated workflows failed and will be retried'),
    );
  }

  /** Goes round all unfinished work, a little at a time. */
  async goRound(stop: AbortSignal): Promise<void> {
    for (const pass of this.#passes) await pass(stop);
  }

  /** The round may take long to come to a workflow that someone has terminated or reset. Temporal's list tells which to ask about first. */
  async checkLatelyStopped(): Promise<void> {
    const startedAt = Date.now();
    const stopped = await this.#list(
      `TaskQueue = ${JSON.stringify(taskQueueOf(this.config))} AND ExecutionStatus IN ("Terminated", "Canceled") AND CloseTime > "${isoTime(this.#listedSince)}"`,
    );
    await this.#checkAll(
      stopped.filter(({ runId }) => !this.#seenStopped.has(runId)),
      (run) => this.#checks.checkListed(run),
    );
    this.#listedSince = startedAt - OVERLAP_MS;
    this.#seenStopped = new Set(stopped.map(({ runId }) => runId));
  }

  /** The round knows only unfinished work. An older queue may also hold a schedule's run, or that of a job which has ended since. */
  async emptyOlderQueues(stop: AbortSignal): Promise<void> {
    const names = olderTaskQueuesOf(this.config).map((name) => JSON.stringify(name));
    const left = await this.#list(`TaskQueue IN (${names.join(', ')}) AND ExecutionStatus = "Running"`);
    await this.#checkAll(left, async (run) => stop.aborted || this.#checks.checkListed(run));
  }

  #list(query: string): Promise<ListedRun[]> {
    const { temporal } = this.backend;
    return temporal.connection.withDeadline(Date.now() + MINUTE, async () => {
      const runs = [];
      for await (const { workflowId, runId, type } of temporal.workflow.list({ query }))
        runs.push({ workflowId, runId, type });
      return runs;
    });
  }

  /** Says whether any check had to act. A check that fails does not keep the rest from running, and its error is thrown last. */
  async #checkAll<Row>(rows: readonly Row[], check: (row: Row) => Promise<boolean>): Promise<boolean> {
    const { connection } = this.backend.temporal;
    let hasActed = false;
    let failure: PromiseRejectedResult | undefined;
    for (let from = 0; from < rows.length; from += AT_ONCE) {
      const results = await connection.withDeadline(Date.now() + MINUTE, () =>
        Promise.allSettled(rows.slice(from, from + AT_ONCE).map(check)),
      );
      hasActed ||= results.some((result) => result.status === 'fulfilled' && result.value);
      failure ??= results.find((result) => result.status === 'rejected');
      // Temporal or Postgres is down.
      if (results.every(({ status }) => status === 'rejected')) break;
    }
    if (failure) throw failure.reason;
    return hasActed;
  }

  /** `check` says whether it found something lost. */
  #pass<Row>(
    list: (db: Db, page: PageQuery) => Promise<Page<Row>>,
    check: (row: Row) => Promise<boolean>,
  ): (stop: AbortSignal) => Promise<void> {
    let cursor: number | undefined;
    let isHurrying = false;
    return async (stop) => {
      do {
        const { rows, nextCursor } = await list(this.backend.store.db, { limit: PER_TICK, cursor });
        const isFirstPage = cursor === undefined;
        // The cursor moves first, so that a row whose check always fails does not keep the round from the rows behind it.
        cursor = nextCursor === null ? undefined : Number(nextCursor);
        const hasLost = await this.#checkAll(rows, check);
        // What lay before this page may be lost too, so a pass that was not in a hurry begins again.
        const mustBeginAgain = hasLost && !isHurrying && !isFirstPage;
        isHurrying = mustBeginAgain || ((isHurrying || hasLost) && nextCursor !== null);
        if (mustBeginAgain) cursor = undefined;
      } while (isHurrying && !stop.aborted);
    };
  }
}
