import type { Job } from '../jobs/store/jobs.js';
import { classOf } from '../jobs/wait-reasons.js';
import { explain, type Hold, isBrief } from '../jobs/waiting.js';
import type { Store } from '../store/store.js';
import { MINUTE } from '../time.js';
import { findAccountsQueuing } from './store/entries.js';
import { QueueView } from './view.js';

/**
 * A parked job is not woken when its reason changes, nor is a job that another overtakes during a long gap. A long wait can also
 * outlast its reason, as a cap does at midnight.
 */
function mayBeOutdated({ status, waiting }: Job, now: number): boolean {
  if (status !== 'running' || !waiting) return false;
  if (classOf(waiting.reason) !== 'turn') return !isBrief(waiting);
  return waiting.until === null || Date.parse(waiting.until) > now + MINUTE;
}

/** Gives the jobs with the present wait of each that is in a queue. The copies are for showing, and must not be stored. */
export async function withPresentWaits(
  { db, clock }: Store,
  jobs: readonly Job[],
  queues = new QueueView(db, clock.now()),
): Promise<Job[]> {
  const now = clock.now();
  const ids = jobs.filter((job) => mayBeOutdated(job, now)).map(({ id }) => id);
  const holds = new Map<string, Hold | null>();
  for (const accountId of ids.length > 0 ? await findAccountsQueuing(db, ids) : [])
    for (const { jobId, hold } of await queues.entriesOf(accountId)) holds.set(jobId, hold);
  return jobs.map((job) => {
    const hold = holds.get(job.id);
    return hold === undefined || !mayBeOutdated(job, now) ? job : { ...job, waiting: hold && explain(hold) };
  });
}
