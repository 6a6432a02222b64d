import { AndanteError } from '../core/errors.js';
import { endJob } from '../core/jobs/ending.js';
import { lockJobAndAccount } from '../core/jobs/store/jobs.js';
import type { Tx } from '../core/store/store.js';
import type { Backend } from '../core/temporal/backend.js';
import { isoTime, MINUTE } from '../core/time.js';
import { abandonDelivery } from '../core/webhooks/store/deliveries.js';

/** Temporal's lists lag a little, and its clock is not ours. */
const OVERLAP_MS = 5 * MINUTE;

const TERMINATED = new AndanteError(
  'terminated',
  'Its workflow was terminated in Temporal.',
  'Start it again if it is still wanted.',
).toProblem();

async function recordEnd(tx: Tx, workflowId: string): Promise<void> {
  const [, kind, id] = /^(\w+)-([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/.exec(workflowId) ?? [];
  if (!id) return;
  if (kind === 'webhook') return abandonDelivery(tx, id);
  const locked = await lockJobAndAccount(tx, id);
  if (locked) await endJob(tx, locked.job, { status: 'cancelled', error: TERMINATED });
}

/** A terminated workflow runs no more code, so Postgres must learn of its end from outside. */
export function createTerminationSweep({ store, temporal }: Backend, taskQueue: string): () => Promise<void> {
  let since = 0;
  let recorded = new Set<string>();
  return async () => {
    const [startedAt, listed] = [Date.now(), new Set<string>()];
    const query = `TaskQueue = ${JSON.stringify(taskQueue)} AND ExecutionStatus IN ("Terminated", "Canceled") AND CloseTime > "${isoTime(since)}"`;
    await temporal.connection.withDeadline(startedAt + MINUTE, async () => {
      for await (const { workflowId, runId } of temporal.workflow.list({ query })) {
        listed.add(runId);
        // A reset also terminates a run, but the workflow goes on in a new one.
        if (
          !recorded.has(runId) &&
          (await temporal.workflow.getHandle(workflowId).describe()).runId === runId
        )
          await store.transact((tx) => recordEnd(tx, workflowId));
      }
    });
    [since, recorded] = [startedAt - OVERLAP_MS, listed];
  };
}
