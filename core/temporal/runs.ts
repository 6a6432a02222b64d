import { type Client, WorkflowNotFoundError } from '@temporalio/client';
import type { StartCommand } from '../jobs/job.js';
import type { Backend } from '../process/backend.js';
import { takeLock } from '../store/locks.js';
import type { Tx } from '../store/store.js';
import { SECOND } from '../time.js';

/** A workflow's latest run, as far as the sweep cares. */
export interface Run {
  runId: string;
  taskQueue: string;
  startedAt: number;
  /** A run that someone terminated or cancelled is `stopped`. One that is `failing` has a task that fails again and again. */
  state: 'open' | 'failing' | 'stopped' | 'closed';
  /** It has a workflow task that no worker has finished yet. */
  isQueued: boolean;
  /** Nothing is under way, so it has dealt with every signal that it received. */
  isIdle: boolean;
  /** It was started in place of a failing run. */
  followsFailure: boolean;
}

/** A crash or a stall of a worker also costs an attempt, so one failure says nothing. Both limits are reached in about ten seconds. */
const FAILING_FROM_ATTEMPT = { workflowTask: 3, activity: 4 };
/** The failures of an activity that no outage explains: a bug, and a name that the worker does not know. */
const BUGS = ['Fault', 'NotFoundError'];
/** Well within the time for which Postgres lets a transaction idle. */
const REPLACE_DEADLINE_MS = 10 * SECOND;

/** A reset or a replacement also terminates a run, so only the latest one tells whether the workflow goes on. */
export async function findRun(temporal: Client, workflowId: string): Promise<Run | undefined> {
  const found = await temporal.workflow
    .getHandle(workflowId)
    .describe()
    .catch((error: unknown) => {
      if (error instanceof WorkflowNotFoundError) return undefined;
      throw error;
    });
  if (!found) return undefined;
  const task = found.raw.pendingWorkflowTask;
  const activities = found.raw.pendingActivities ?? [];
  const isFailing =
    (task?.attempt ?? 0) >= FAILING_FROM_ATTEMPT.workflowTask ||
    activities.some(
      ({ attempt, lastFailure }) =>
        (attempt ?? 0) >= FAILING_FROM_ATTEMPT.activity &&
        BUGS.includes(lastFailure?.applicationFailureInfo?.type ?? ''),
    );
  return {
    runId: found.runId,
    taskQueue: found.taskQueue,
    startedAt: found.startTime.getTime(),
    state: stateOf(found.status.name, isFailing),
    isQueued: Boolean(task),
    isIdle: !task && activities.length === 0,
    followsFailure: found.memo?.followsFailure === true,
  };
}

function stateOf(status: string, isFailing: boolean): Run['state'] {
  if (status === 'TERMINATED' || status === 'CANCELLED') return 'stopped';
  if (['COMPLETED', 'FAILED', 'TIMED_OUT'].includes(status)) return 'closed';
  return isFailing ? 'failing' : 'open';
}

export function isOpen(run: Run | undefined): run is Run & { state: 'open' | 'failing' } {
  return run?.state === 'open' || run?.state === 'failing';
}

/**
 * Starts a workflow in place of an open run. It is one call, because the sweep would take a run that was terminated first for
 * the owner's wish. A second call would replace the replacement, so it is made under a lock, after a fresh look at the run,
 * and never through the outbox.
 */
export async function replaceRun(
  { temporal, dispatcher }: Backend,
  tx: Tx,
  run: Run,
  command: StartCommand,
): Promise<void> {
  await takeLock(tx, 'workflow', command.workflowId);
  await temporal.connection.withDeadline(Date.now() + REPLACE_DEADLINE_MS, async () => {
    const latest = await findRun(temporal, command.workflowId);
    if (!isOpen(latest) || latest.runId !== run.runId) return;
    await dispatcher.startInPlace(
      tx.db,
      command,
      run.state === 'failing' ? { followsFailure: true } : undefined,
    );
  });
}
