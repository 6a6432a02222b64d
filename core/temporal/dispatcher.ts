import {
  type Client,
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
  type WorkflowStartOptions,
} from '@temporalio/client';
import type { StartCommand, StatusSignal, WorkflowCommand } from '../jobs/job.js';
import { searchAttributePairs } from '../jobs/search-attributes.js';
import type { Labeller } from '../labels/labeller.js';
import type { Logger } from '../logger.js';
import type { Db } from '../store/database.js';
import { claimFromOutbox, OUTBOX_BATCH, type OutboxEntry, removeFromOutbox } from '../store/outbox.js';
import { SECOND } from '../time.js';
import type { SearchAttributes } from './search-attributes.js';

export interface Dispatcher {
  /** Sends the first batch of a transaction's entries, and leaves the rest to be sent in the background. */
  dispatch(entries: OutboxEntry[]): Promise<void>;
  /** Sends what a large transaction, a crash or an outage left in the outbox. */
  sweep(): Promise<void>;
  /** Lets the batch under way end. What is left stays in the outbox. */
  stop(): Promise<void>;
  /** Terminates the workflow's open run and starts another, in one call. Only `replaceRun` may use it. */
  startInPlace(db: Db, command: StartCommand, memo?: Record<string, unknown>): Promise<void>;
}

const CALL_DEADLINE_MS = 3 * SECOND;
const NOTHING_TO_DO = [WorkflowExecutionAlreadyStartedError, WorkflowNotFoundError];

/** Makes the calls that committed transactions owe to Temporal, each at least once. */
export function createDispatcher({
  db,
  client,
  searchAttributes,
  labeller,
  taskQueue,
  syncSchedule,
  logger,
}: {
  db: Db;
  client: Client;
  searchAttributes: SearchAttributes;
  labeller: Labeller;
  taskQueue: string;
  syncSchedule(temporalId: string): Promise<unknown>;
  logger: Logger;
}): Dispatcher {
  async function start(
    reader: Db,
    command: StartCommand,
    options: Partial<WorkflowStartOptions>,
  ): Promise<void> {
    const { heading, summary, attributes } = await labeller.ofStart(reader, command);
    await client.workflow.start(command.workflowType, {
      workflowId: command.workflowId,
      taskQueue,
      args: [{ about: heading ?? undefined, ...command.input }],
      staticSummary: summary,
      priority: command.priority,
      typedSearchAttributes: searchAttributePairs({
        ...(searchAttributes.hasIds && command.attributes),
        ...attributes,
      }),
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
    if (command.type === 'terminate')
      return void (await client.workflow.getHandle(command.workflowId).terminate('Its work was deleted.'));
    if (command.type === 'schedule') return void (await syncSchedule(command.workflowId));
    await start(db, command, {
      workflowIdReusePolicy: command.isAgain ? 'ALLOW_DUPLICATE' : 'REJECT_DUPLICATE',
    });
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
        'A call to Temporal failed. It stays in the outbox and will be retried',
      );
      return false;
    }
  }

  async function sendBatch(batch: readonly OutboxEntry[]): Promise<void> {
    const taken = await Promise.all(batch.map(send));
    await removeFromOutbox(
      db,
      batch.filter((_, index) => taken[index]),
    );
  }

  let isStopped = false;
  let sweeping: Promise<void> | undefined;

  async function sendUnclaimed(): Promise<void> {
    while (!isStopped) {
      const batch = await claimFromOutbox(db);
      if (batch.length === 0) return;
      await sendBatch(batch);
    }
  }

  function sweep(): Promise<void> {
    sweeping ??= sendUnclaimed().finally(() => {
      sweeping = undefined;
    });
    return sweeping;
  }

  const warn = (error: unknown): void =>
    logger.warn({ err: error }, 'The outbox could not be sent, and will be retried');

  return {
    async dispatch(entries: OutboxEntry[]): Promise<void> {
      await sendBatch(entries.slice(0, OUTBOX_BATCH)).catch(warn);
      if (entries.length > OUTBOX_BATCH) void sweep().catch(warn);
    },

    sweep,

    async stop(): Promise<void> {
      isStopped = true;
      await sweeping?.catch(warn);
    },

    startInPlace(reader: Db, command: StartCommand, memo?: Record<string, unknown>): Promise<void> {
      return start(reader, command, { workflowIdConflictPolicy: 'TERMINATE_EXISTING', memo });
    },
  };
}
