import { findMemberAccounts } from '../accounts/store/accounts.js';
import type { Job } from '../jobs/store/jobs.js';
import { classOf } from '../jobs/wait-reasons.js';
import { explain, type Hold, isBrief } from '../jobs/waiting.js';
import type { Budget, Spending } from '../pacing/budget.js';
import type { Db } from '../store/database.js';
import type { Store } from '../store/store.js';
import { type Contender, isParked } from './entry.js';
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

/** A parked job is not woken when its reason changes, and a long wait can outlast its reason, as a cap does at midnight. */
const mayBeOutdated = ({ status, waiting }: Job): boolean =>
  status === 'running' && waiting !== null && (isParked(waiting) || !isBrief(waiting));

/** A campaign that stored one of its leads' budgets shows what holds those leads now. */
function holdOfLeads({ waiting }: Job, leads: readonly Contender[]): Hold | undefined {
  if (!waiting || classOf(waiting.reason) !== 'budget') return undefined;
  const holds = leads.flatMap(({ hold }) => (hold && !isBrief(hold) ? hold : []));
  return holds.some(({ reason }) => reason === waiting.reason) ? undefined : holds[0];
}

/** Gives the jobs with the present wait of each that is in a queue, or has leads in one. The copies are for showing only. */
export async function withPresentWaits({ db, clock }: Store, jobs: readonly Job[]): Promise<Job[]> {
  const ids = jobs.filter(mayBeOutdated).map(({ id }) => id);
  const entries: Contender[] = [];
  for (const accountId of ids.length > 0 ? await findAccountsQueuing(db, ids) : [])
    entries.push(...(await readQueue(db, accountId, clock.now())));
  return jobs.map((job) => {
    if (!mayBeOutdated(job)) return job;
    const own = entries.filter(({ jobId, ownerId }) => jobId === job.id || ownerId === job.id);
    const hold = job.kind === 'outreach' ? holdOfLeads(job, own) : own[0]?.hold;
    return hold === undefined ? job : { ...job, waiting: hold && explain(hold) };
  });
}
