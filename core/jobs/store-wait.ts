import type { Tx } from '../store/store.js';
import type { Job } from './store/jobs.js';
import { updateJob } from './store/jobs.js';
import type { Hold } from './waiting.js';
import { explain } from './waiting.js';

/** Stores why a running job waits, or that it does not. `isForTurn` says that only its account keeps it from a request. */
export async function storeWait(
  tx: Tx,
  job: Job,
  hold: Hold | null,
  { isForTurn = false } = {},
): Promise<void> {
  if (job.status !== 'running') return;
  const before = job.waiting;
  const waiting = hold && explain(hold);
  if (before?.reason !== waiting?.reason || before?.until !== waiting?.until)
    updateJob(tx, job, { waiting: waiting && JSON.stringify(waiting) });
  await tx.hooks.waitStored(tx, job, before, isForTurn);
}
