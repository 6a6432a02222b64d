// Reads what people asked of a workflow from its history. A workflow cannot tell a new signal from one that a reset has it
// receive again, and a run that no worker can execute never receives its signals at all. The history has the truth in both cases.
import { type Client, isGrpcServiceError, type WorkflowHandle } from '@temporalio/client';
import { defaultPayloadConverter, optionalTsToMs } from '@temporalio/common';
import type { StatusSignal } from '../jobs/job.js';
import { applyRequests, type Request } from '../jobs/requests.js';
import { type Job, lockJobAndAccount } from '../jobs/store/jobs.js';
import type { Backend } from '../process/backend.js';

type HistoryEvent = NonNullable<Awaited<ReturnType<WorkflowHandle['fetchHistory']>>['events']>[number];
type Signal = NonNullable<HistoryEvent['workflowExecutionSignaledEventAttributes']>;

const GRPC_NOT_FOUND = 5;
const CAUSE_RESET = 20;
/** The server signs the terminations that are part of a reset or a replacement with these identities. */
const SERVER_IDENTITY = /^history-(service|resetter)$/;

/** The API stores its own pause or resume before it signals. */
function isFromApi({ input }: Signal): boolean {
  const payload = input?.payloads?.[0];
  try {
    return !!payload && defaultPayloadConverter.fromPayload<StatusSignal | null>(payload)?.stored === true;
  } catch {
    return false;
  }
}

function actionOf(event: HistoryEvent): Request['action'] | undefined {
  if (event.workflowExecutionCancelRequestedEventAttributes) return 'cancel';
  const termination = event.workflowExecutionTerminatedEventAttributes;
  if (termination) return SERVER_IDENTITY.test(termination.identity ?? '') ? undefined : 'terminate';
  const signal = event.workflowExecutionSignaledEventAttributes;
  if (signal?.signalName !== 'pause' && signal?.signalName !== 'resume') return undefined;
  return isFromApi(signal) ? undefined : signal.signalName;
}

async function eventsOf(temporal: Client, workflowId: string, runId: string): Promise<HistoryEvent[]> {
  try {
    return (await temporal.workflow.getHandle(workflowId, runId).fetchHistory()).events ?? [];
  } catch (error) {
    // A run that was reset may since have been deleted.
    if ([error, (error as Error).cause].some((one) => isGrpcServiceError(one) && one.code === GRPC_NOT_FOUND))
      return [];
    throw error;
  }
}

/** The requests made to a run, and to the runs that it was reset from, in the order of time. */
export async function readRequests(temporal: Client, workflowId: string, runId: string): Promise<Request[]> {
  const requests: Request[] = [];
  // The loop also visits the ids that it adds.
  const runIds = new Set([runId]);
  for (const id of runIds) {
    // A reset copies later signals in front of its first task, under a new time. The originals are in the run that was reset.
    let isCopy = false;
    for (const event of await eventsOf(temporal, workflowId, id)) {
      const failed = event.workflowTaskFailedEventAttributes;
      if (failed?.cause === CAUSE_RESET && failed.baseRunId) {
        runIds.add(failed.baseRunId);
        isCopy = true;
      }
      if (event.workflowTaskScheduledEventAttributes) isCopy = false;
      const nextRunId = event.workflowExecutionContinuedAsNewEventAttributes?.newExecutionRunId;
      if (nextRunId) runIds.add(nextRunId);
      const action = actionOf(event);
      if (action && !isCopy) requests.push({ action, at: optionalTsToMs(event.eventTime) ?? 0 });
    }
  }
  return requests.sort((first, second) => first.at - second.at);
}

export async function storeRequests(
  { store, temporal }: Pick<Backend, 'store' | 'temporal'>,
  { id, workflowId }: Pick<Job, 'id' | 'workflowId'>,
  runId: string,
): Promise<void> {
  const requests = await readRequests(temporal, workflowId, runId);
  if (requests.length === 0) return;
  await store.transact(async (tx) => {
    const job = (await lockJobAndAccount(tx, id))?.job;
    if (job) await applyRequests(tx, job, requests);
  });
}
