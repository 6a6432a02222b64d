import {
  type Client,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
  type WorkflowStartOptions,
} from '@temporalio/client';
import type { StartCommand, StatusSignal, WorkflowCommand } from '../jobs/job.js';
import { searchAttributePairs } from '../jobs/search-attributes.js';
import type { Logger } from '../logger.js';
import type { Db } from '../store/database.js';
import { type OutboxEntry, readOutbox, removeFromOutbox } from '../store/outbox.js';
import { SECOND } from '../time.js';
import type { SearchAttributes } from './search-attributes.js';

export interface Dispatcher {
  dispatch(entries: OutboxEntry[]): Promise<void>;
  /** Sends what a crash or an outage left in the outbox. */
  sweep(): Promise<void>;
  /** Terminates the workflow's open run and starts another, in one call. Only `replaceRun` may use it. */
  startInPlace(command: StartCommand, memo?: Record<string, unknown>): Promise<void>;
}

const CALL_DEADLINE_MS = 3 * SECOND;
const CALLS_AT_ONCE = 20;
const NOTHING_TO_DO = [
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
  ScheduleAlreadyRunning,
  ScheduleNotFoundError,
];

/** Makes the calls that committed transactions owe to Temporal, each at least once. */
export function createDispatcher({
  db,
  client,
  searchAttributes,
  taskQueue,
  logger,
}: {
  db: Db;
  client: Client;
  searchAttributes: SearchAttributes;
  taskQueue: string;
  logger: Logger;
}): Dispatcher {
  async function start(command: StartCommand, options: Partial<WorkflowStartOptions>): Promise<void> {
    await client.workflow.start(command.workflowType, {
      workflowId: command.workflowId,
      taskQueue,
      args: [command.input],
      staticSummary: command.summary,
      typedSearchAttributes: searchAttributes.hasIds ? searchAttributePairs(command.attributes) : [],
      ...options,
    });
  }

  async function call(command: WorkflowCommand): Promise<void> {
    if (command.type === 'signal') {
      const args =
        command.signal === 'wake' || command.signal === 'turn'
          ? []
          : [command.progress ?? ({ stored: true } satisfies StatusSignal)];
      return client.workflow.getHandle(command.workflowId).signal(command.signal, ...args);
    }
    if (command.type === 'unschedule') return client.schedule.getHandle(command.workflowId).delete();
    if (command.type === 'schedule') {
      const { workflowId, workflowType, input, everyMs, from, isPaused } = command;
      await client.schedule.create({
        scheduleId: workflowId,
        // Intervals count from 1970, so the offset makes the first one end a whole interval from now.
        spec: { intervals: [{ every: everyMs, offset: (from - (from % SECOND)) % everyMs }] },
        action: { type: 'startWorkflow', workflowId, workflowType, taskQueue, args: [input] },
        policies: { catchupWindow: Math.max(everyMs, 10 * SECOND) },
        state: { paused: isPaused },
      });
      return;
    }
    await start(command, { workflowIdReusePolicy: command.isAgain ? 'ALLOW_DUPLICATE' : 'REJECT_DUPLICATE' });
  }

  async function send({ command }: OutboxEntry): Promise<boolean> {
    try {
      await client.connection.withDeadline(Date.now() + CALL_DEADLINE_MS, () => call(command));
      return true;
    } catch (error) {
      // A signal only says "look at Postgres", which a workflow that has yet to start will do anyway.
      if (NOTHING_TO_DO.some((kind) => error instanceof kind)) return true;
      logger.warn(
        { err: error, workflowId: command.workflowId },
        'Temporal did not take a call; it stays in the outbox',
      );
      return false;
    }
  }

  /** False once a whole batch has failed, which means that Temporal is down. */
  async function sendAll(entries: readonly OutboxEntry[]): Promise<boolean> {
    for (let from = 0; from < entries.length; from += CALLS_AT_ONCE) {
      const batch = entries.slice(from, from + CALLS_AT_ONCE);
      const taken = await Promise.all(batch.map(send));
      await removeFromOutbox(
        db,
        batch.filter((_, index) => taken[index]),
      );
      if (!taken.includes(true)) return false;
    }
    return true;
  }

  let seenBefore = Infinity;
  return {
    async dispatch(entries: OutboxEntry[]): Promise<void> {
      await sendAll(entries).catch((error: unknown) =>
        logger.warn({ err: error }, 'The outbox was not cleared'),
      );
    },

    startInPlace(command: StartCommand, memo?: Record<string, unknown>): Promise<void> {
      return start(command, { workflowIdConflictPolicy: 'TERMINATE_EXISTING', memo });
    },

    async sweep(): Promise<void> {
      // Entries newer than the last sweep are most likely on their way already.
      const overdueUpTo = seenBefore;
      for (let after = 0; ; ) {
        const entries = await readOutbox(db, { after, limit: 500 });
        after = entries.at(-1)?.seq ?? after;
        seenBefore = after;
        if (entries.length === 0 || !(await sendAll(entries.filter(({ seq }) => seq <= overdueUpTo)))) return;
      }
    },
  };
}
