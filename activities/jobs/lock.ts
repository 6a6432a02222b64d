import type { Account } from '../../core/accounts/store/accounts.js';
import { lockAccount } from '../../core/accounts/store/accounts.js';
import type { Job } from '../../core/jobs/store/jobs.js';
import { lockJobAndAccount } from '../../core/jobs/store/jobs.js';
import type { Store, Tx } from '../../core/store/store.js';

/** A job and its account, both locked. Only a job that connects a new account has none. */
export interface LockedJob {
  tx: Tx;
  job: Job;
  account: Account | undefined;
  /** The same member's accounts in other tenants. Only the gate may look at them. */
  twins: Account[];
}

export interface Locked extends LockedJob {
  account: Account;
}

export function withAccount(locked: LockedJob): Locked {
  const { account, job } = locked;
  if (!account) throw new Error(`A ${job.kind} job needs an account.`);
  return { ...locked, account };
}

/** Gives nothing if the job no longer exists. */
export function withLockedJob<T>(
  store: Store,
  jobId: string,
  work: (locked: LockedJob) => Promise<T>,
): Promise<T | undefined> {
  return store.transact(async (opened) => {
    const locked = await lockJobAndAccount(opened, jobId);
    // The locks may have been a while coming, and the last holder's times must lie in the past.
    return locked && work({ tx: { ...opened, now: new Date(store.clock.now()) }, ...locked });
  });
}

export function withLockedAccount<T>(
  store: Store,
  accountId: string,
  work: (context: { tx: Tx; account: Account }) => Promise<T>,
): Promise<T> {
  return store.transact(async (tx) => work({ tx, account: await lockAccount(tx, accountId) }));
}
