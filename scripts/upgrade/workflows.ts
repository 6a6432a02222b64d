// What Temporal itself shows of the hand-over.
import { ok, deepStrictEqual as same } from 'node:assert';
import { ServiceError, WorkflowNotFoundError } from '@temporalio/client';
import { until } from '../../bench/support/async.js';
import { runsOf } from '../../bench/support/temporal.js';
import { GENERATION } from '../../core/temporal/task-queue.js';
import type { Stack } from './stack.js';

interface Workflow {
  workflowId: string;
  type: string;
}

const PATIENCE = { everyMs: 1000, forMs: 60_000 };
/** A signal that meets a run's last task fails that task, and so may a run's end. Neither is a fault. */
const HARMLESS_CAUSES = { unhandledCommand: 1, forceCloseCommand: 17 };

async function list({ temporal }: Stack, query: string): Promise<[string, Workflow][]> {
  const found = new Map<string, Workflow>();
  for await (const { workflowId, type } of temporal.workflow.list({ query }))
    found.set(workflowId, { workflowId, type });
  ok(found.size > 0, 'Temporal lists no workflow.');
  return [...found];
}

export const openWorkflows = (stack: Stack): Promise<[string, Workflow][]> =>
  list(stack, 'ExecutionStatus = "Running"');
export const everyWorkflow = (stack: Stack): Promise<[string, Workflow][]> => list(stack, '');

async function statusOf({ temporal }: Stack, { workflowId }: Workflow): Promise<string | undefined> {
  try {
    return (await temporal.workflow.getHandle(workflowId).describe()).status.name;
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) return undefined;
    throw error;
  }
}

export async function assertGoesOn(stack: Stack, workflow: Workflow): Promise<void> {
  await until(() => statusOf(stack, workflow), { ...PATIENCE, what: 'Temporal has it' });
  const handle = stack.temporal.workflow.getHandle(workflow.workflowId);
  const status = await until(
    async () => {
      const { status, taskQueue } = await handle.describe();
      return (status.name !== 'RUNNING' || taskQueue.endsWith(`-generation-${GENERATION}`)) && status.name;
    },
    { ...PATIENCE, what: "it is on today's task queue" },
  );
  if (status === 'COMPLETED') return;
  same(status, 'RUNNING');
  if (['webhookDelivery', 'leftInvitation'].includes(workflow.type)) return;
  // On a busy machine the server gives up on a query before a worker has come to it.
  const unlessUnanswered = (error: unknown): undefined => {
    if (error instanceof ServiceError) return undefined;
    throw error;
  };
  await until(() => handle.query('progress').catch(unlessUnanswered), {
    ...PATIENCE,
    what: 'it answers a query',
  });
}

/** Only an inbox runs for ever. The invitation of a stopped lead may have weeks left. */
export async function assertEnded(stack: Stack, workflow: Workflow): Promise<void> {
  if (workflow.type === 'leftInvitation') return;
  const expected = workflow.type === 'accountInbox' ? 'RUNNING' : 'COMPLETED';
  await until(async () => (await statusOf(stack, workflow)) === expected, {
    ...PATIENCE,
    what: `it is ${expected}`,
  });
}

export async function assertNoFailedTask(stack: Stack, workflow: Workflow): Promise<void> {
  for await (const events of runsOf(stack.temporal, workflow.workflowId))
    for (const { workflowTaskFailedEventAttributes: failed } of events)
      ok(
        !failed || Object.values(HARMLESS_CAUSES).includes(Number(failed.cause)),
        `A task failed: ${failed?.failure?.message}`,
      );
  ok((await statusOf(stack, workflow)) !== 'FAILED', 'The workflow failed.');
}
