import { setTimeout as delay } from 'node:timers/promises';
import type { Account } from '../../core/accounts/store/accounts.js';
import { AndanteError, forPrograms } from '../../core/errors.js';
import { hasEnded } from '../../core/jobs/job.js';
import type { NewJob } from '../../core/jobs/start.js';
import { createJob } from '../../core/jobs/start.js';
import { getJob, type Job, lockJob, updateJob } from '../../core/jobs/store/jobs.js';
import { isParked } from '../../core/queue/entry.js';
import { withPresentWaits } from '../../core/queue/waits.js';
import type { Store } from '../../core/store/store.js';
import { SECOND } from '../../core/time.js';
import { Accepted, type Call } from '../http/route.js';
import { errorOf } from '../http/schemas.js';

const PATIENCE_MS = 19 * SECOND;

/** Reads something again and again until `settled`, or until the caller's patience runs out. */
export async function watch<T>(
  read: () => Promise<T>,
  settled: (value: T, leftMs: number) => boolean,
): Promise<T> {
  const giveUpAt = performance.now() + PATIENCE_MS;
  for (let pauseMs = 15; ; pauseMs = Math.min(pauseMs * 1.3, 250)) {
    const value = await read();
    const leftMs = giveUpAt - performance.now();
    if (leftMs <= 0 || settled(value, leftMs)) return value;
    await delay(pauseMs);
  }
}

/** Waits for a job while it may still end in time. */
export function watchWhileItMayEnd(store: Store, id: string): Promise<Job> {
  const waitsLonger = ({ waiting }: Job, leftMs: number): boolean =>
    waiting !== null && (waiting.until === null || Date.parse(waiting.until) - store.clock.now() > leftMs);
  let expected: { job: Job; at: number } | undefined;
  async function read(): Promise<Job> {
    const job = await getJob(store.db, id);
    if (!isParked(job.waiting)) return job;
    // A parked job's time comes from the whole queue, which is too much to read at each look.
    if (!expected || performance.now() - expected.at >= SECOND) {
      const [present = job] = await withPresentWaits(store, [job]);
      // It may have been called, and left the queue, since it was read.
      if (present === job) return { ...job, waiting: null };
      expected = { job: present, at: performance.now() };
    }
    return expected.job;
  }
  return watch(read, (job, leftMs) => job.status !== 'running' || waitsLonger(job, leftMs));
}

/** A job that outlasts its caller will report its end with an event. */
async function awaitJob(store: Store, id: string): Promise<Job> {
  const watched = await watchWhileItMayEnd(store, id);
  if (hasEnded(watched)) return watched;
  return store.transact(async (tx) => {
    const job = await lockJob(tx, id);
    if (!hasEnded(job)) updateJob(tx, job, { emitsEndEvent: true });
    return job;
  });
}

/** Runs a direct call as a workflow, since only activities talk to LinkedIn, and responds with its result or its job id. */
export async function callDirectly<Result>(
  call: Call,
  job: Omit<NewJob, 'id' | 'tenantId' | 'emitsEndEvent'>,
): Promise<Result | Accepted> {
  const { id } = await call.once((tx, id) =>
    createJob(tx, { ...job, id, tenantId: call.tenant.id, emitsEndEvent: false }),
  );
  const { status, result, error } = await awaitJob(call.store, id);
  if (error) throw errorOf(error);
  if (status === 'cancelled')
    throw new AndanteError('cancelled', 'The job behind this call was cancelled.', 'Make the call again.');
  return status === 'completed' ? (result as Result) : new Accepted(id);
}

/** Fails at once for a signed-out account, so that the caller does not wait for a result that cannot come. */
export function assertSignedIn(account: Account): void {
  if (account.state === 'active') return;
  throw new AndanteError(
    'session_expired',
    account.sessionError ?? 'LinkedIn signed this account out.',
    forPrograms('Give it new cookies with POST /api/session.', 'Renew its session.', 'accounts'),
  );
}

export async function signedInAccount(call: Call): Promise<Account> {
  const account = await call.account();
  assertSignedIn(account);
  return account;
}
