import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Client, Connection, type WorkflowHandle } from '@temporalio/client';

export type History = Awaited<ReturnType<WorkflowHandle['fetchHistory']>>;
export type HistoryEvent = NonNullable<History['events']>[number];

/** Converts a history's timestamp or duration to milliseconds. */
export const timeOf = (time: HistoryEvent['eventTime']): number =>
  Number(time?.seconds ?? 0) * 1000 + (time?.nanos ?? 0) / 1e6;

export async function temporalClient(address: string): Promise<Client> {
  return new Client({ connection: await Connection.connect({ address }) });
}

/** The server must be down. */
export function deleteTemporalDatabase(dataDir: string): void {
  rmSync(join(dataDir, 'temporal.db'));
  for (const name of ['temporal.db-wal', 'temporal.db-shm']) rmSync(join(dataDir, name), { force: true });
}

/** Every run of a workflow, the newest first, since a long one continues as new. */
export async function* runsOf(temporal: Client, workflowId: string): AsyncGenerator<HistoryEvent[]> {
  let runId: string | undefined;
  do {
    const events = (await temporal.workflow.getHandle(workflowId, runId).fetchHistory()).events ?? [];
    yield events;
    runId = events[0]?.workflowExecutionStartedEventAttributes?.continuedExecutionRunId ?? undefined;
  } while (runId);
}
