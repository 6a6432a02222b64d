import { findMemberAccounts } from '../accounts/store/accounts.js';
import type { Job } from '../jobs/store/jobs.js';
import { classOf } from '../jobs/wait-reasons.js';
import { explain, type Hold, isBrief } from '../jobs/waiting.js';
import type { Budget, Spending } from '../pacing/budget.js';
import type { Db } from '../store/database.js';
import type { Store } from '../store/store.js';
import { MINUTE } from '../time.js';
import type { Contender } from './entry.js';
import { expectTurns } from './outlook.js';
import { AccountRules } from './rules.js';
import { findAccountsQueuing, readEntries } from './store/entries.js';

/** An account's queue in the order of its expected turns, with the reason for which each job waits at this moment. */
export async function readQueue(db: Db, accountId: string, now: number): Promise<Contender[]> {
  const entries = await readEntries(db, accountId);
  const member = entries.length > 0 && (await findMemberAccounts(db, accountId));
  if (!member) return [];
  const rules = new AccountRules(db, member, now);
  const spending = new Map<Budget, Spending>();
  for (const budget of new Set(entries.map(({ turn }) => turn.kind)))
    if (budget !== 'other') spending.set(budget, await rules.spendingOf(budget));
  return expectTurns(member.account, await rules.judge(entries), spending, now);
}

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
export async function withPresentWaits({ db, clock }: Store, jobs: readonly Job[]): Promise<Job[]> {
  const now = clock.now();
  const ids = jobs.filter((job) => mayBeOutdated(job, now)).map(({ id }) => id);
  const holds = new Map<string, Hold | null>();
  for (const accountId of ids.length > 0 ? await findAccountsQueuing(db, ids) : [])
    for (const { jobId, hold } of await readQueue(db, accountId, now)) holds.set(jobId, hold);
  return jobs.map((job) => {
    const hold = holds.get(job.id);
    return hold === undefined || !mayBeOutdated(job, now) ? job : { ...job, waiting: hold && explain(hold) };
  });
}
